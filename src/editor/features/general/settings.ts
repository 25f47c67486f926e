import { readRange } from '../../../bytes/source.js';
import { chooseEncoding } from '../../../text/encodings.js';
import { Segmenter } from '../../../text/segmenter.js';
import { oneOf, type Command } from '../../core/command.js';
import { ask, showList, type ListItem } from '../../core/overlay.js';
import { assign, settingNamed, splitAssignment } from '../../core/settings.js';
import { say, withBuffer, type EditorState } from '../../core/state.js';
import { inBuffer, tabsOf } from '../../core/workspace.js';

/** The encoding is set for the file on screen and those opened later. All else holds for every file. */
export function setOption(state: EditorState, name: string, value: string): EditorState {
  const all = state.registry.settings;
  const settings = assign(all, state.settings, name, value);
  const readAs = (now: EditorState, encoding = now.buffer.segmenter.encoding): EditorState =>
    withBuffer(now, { segmenter: new Segmenter(encoding, settings.ambiguousWide) });
  const assigned = { ...state, settings };
  const next = settingNamed(all, name).applyToBuffer?.(assigned) ?? assigned;
  if (settingNamed(all, name).name === 'encoding')
    return readAs(
      next,
      chooseEncoding(settings.encoding, () => readRange(state.buffer.document, 0, 4)),
    );
  if (settings.ambiguousWide === state.settings.ambiguousWide) return next;
  return tabsOf(next).reduce((now: EditorState, { buffer }) => inBuffer(now, buffer.id, readAs), next);
}

function listSettings(state: EditorState): EditorState {
  const items = Array.from(state.registry.settings.values(), (setting): ListItem => {
    const { name, help, values } = setting;
    const prompt = {
      label: `${name}: `,
      placeholder: values.slice(0, 4).join(', '),
      complete: oneOf(values),
      submit: (now: EditorState, value: string) => setOption(now, name, value.trim()),
    };
    return {
      label: `${name} ${setting.show(state.settings)}`,
      text: help,
      action: (now) => ask(now, prompt),
    };
  });
  return showList(state, { title: 'Settings', items });
}

export const setCommand: Command = {
  name: 'set',
  argument: '[NAME [VALUE]]',
  help: 'change a setting, or list them all',
  run(state, argument) {
    const [name, value] = splitAssignment(argument);
    if (name === '') return listSettings(state);
    const setting = settingNamed(state.registry.settings, name);
    if (value !== '') return setOption(state, name, value);
    return say(
      state,
      `${name} is ${setting.show(state.settings)}; try ${setting.values.slice(0, 4).join(', ')}.`,
    );
  },
  complete(state, typed) {
    const all = state.registry.settings;
    const [name, value] = splitAssignment(typed);
    if (name === typed) return oneOf(Array.from(all.keys(), (word) => `${word} `))(state, typed);
    return oneOf(all.get(name)?.values ?? [])(state, value).map((word) => `${name} ${word}`);
  },
};
