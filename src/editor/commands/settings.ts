import { readRange } from '../../bytes/source.js';
import { chooseEncoding } from '../../text/encodings.js';
import { Segmenter } from '../../text/segmenter.js';
import { ask, showList, type ListItem } from '../overlay.js';
import { assign, settingNamed, SETTINGS, splitAssignment } from '../settings.js';
import { say, type EditorState } from '../state.js';
import { oneOf, type Command } from './command.js';

export function setOption(state: EditorState, name: string, value: string): EditorState {
  const settings = assign(state.settings, name, value);
  const setsEncoding = settingNamed(name) === SETTINGS.encoding;
  if (!setsEncoding && settings.ambiguousWide === state.settings.ambiguousWide) return { ...state, settings };
  const encoding = setsEncoding
    ? chooseEncoding(settings.encoding, () => readRange(state.document, 0, 4))
    : state.segmenter.encoding;
  return { ...state, settings, segmenter: new Segmenter(encoding, settings.ambiguousWide) };
}

function listSettings(state: EditorState): EditorState {
  const items = Object.entries(SETTINGS).map(([name, { help, show, values }]): ListItem => ({
    label: `${name} ${show(state.settings)}`,
    text: help,
    action: (now) =>
      ask(now, {
        label: `${name}: `,
        placeholder: values.slice(0, 4).join(', '),
        complete: oneOf(values),
        submit: (then, value) => setOption(then, name, value.trim()),
      }),
  }));
  return showList(state, 'Settings', items);
}

export const set: Command = {
  name: 'set',
  argument: '[NAME [VALUE]]',
  help: 'change a setting, or list them all',
  run(state, argument) {
    const [name, value] = splitAssignment(argument);
    if (name === '') return listSettings(state);
    const { show, values } = settingNamed(name);
    if (value !== '') return setOption(state, name, value);
    return say(state, `${name} is ${show(state.settings)}; try ${values.slice(0, 4).join(', ')}.`);
  },
  complete(state, typed) {
    const [name, value] = splitAssignment(typed);
    if (name === typed) return oneOf(Object.keys(SETTINGS).map((word) => `${word} `))(state, typed);
    return Object.hasOwn(SETTINGS, name)
      ? oneOf(SETTINGS[name].values)(state, value).map((word) => `${name} ${word}`)
      : [];
  },
};
