import { isCharacter, keyLabel } from './input.js';
import { closeOverlay, type Prompt } from './overlay.js';
import { inTurn, say, type EditorState, type Outcome } from './state.js';
import { clustersOf } from '../../text/joining.js';

const HISTORY_LENGTH = 100;

function withLine(
  state: EditorState,
  prompt: Prompt,
  before: string,
  after = '',
  extra: Partial<Prompt> = {},
): EditorState {
  const { spec } = prompt;
  const next: EditorState = { ...state, overlay: { type: 'prompt', spec, before, after, ...extra } };
  return spec.change?.(next, before + after) ?? next;
}

export function typeIntoPrompt(state: EditorState, prompt: Prompt, text: string): EditorState {
  return withLine(state, prompt, prompt.before + text, prompt.after);
}

function recall(state: EditorState, prompt: Prompt, step: number): EditorState {
  const entries = state.promptHistory[prompt.spec.label] ?? [];
  const { depth: current, draft } = prompt.recall ?? { depth: 0, draft: prompt.before + prompt.after };
  const depth = current + step;
  if (depth < 0 || depth > entries.length) return state;
  return withLine(state, prompt, depth === 0 ? draft : entries[entries.length - depth], '', {
    recall: { depth, draft },
  });
}

function complete(state: EditorState, prompt: Prompt, step: number): EditorState {
  const lines = prompt.cycle?.lines ?? prompt.spec.complete?.(state, prompt.before) ?? [];
  if (lines.length === 0) return state;
  const index = ((prompt.cycle?.index ?? (step > 0 ? -1 : 0)) + step + lines.length) % lines.length;
  return withLine(
    state,
    prompt,
    lines[index],
    prompt.after,
    lines.length > 1 ? { cycle: { lines, index } } : {},
  );
}

function submit(state: EditorState, { spec, before, after }: Prompt): Outcome {
  const text = before + after;
  const earlier = (state.promptHistory[spec.label] ?? []).filter((entry) => entry !== text);
  const entries = text.trim() === '' ? earlier : [...earlier, text].slice(-HISTORY_LENGTH);
  // In two steps, so that a line that fails is still closed and can be recalled.
  return inTurn(
    (now) => ({
      ...now,
      overlay: undefined,
      promptHistory: { ...now.promptHistory, [spec.label]: entries },
    }),
    (now) => spec.submit(now, text),
  );
}

/** Line editing, by whole clusters and with the usual Readline keys. */
export function promptKey(state: EditorState, prompt: Prompt, name: string): Outcome {
  const { before, after } = prompt;
  if (isCharacter(name)) return typeIntoPrompt(state, prompt, name);
  const last = clustersOf(before).at(-1) ?? '';
  const next = clustersOf(after).at(0) ?? '';
  const butLast = before.slice(0, before.length - last.length);
  const wordStart = before.trimEnd().lastIndexOf(' ') + 1;
  const [nextWord] = /^ *[^ ]*/.exec(after) as RegExpExecArray;
  switch (name) {
    case 'Enter':
      return submit(state, prompt);
    case 'Esc':
    case 'Ctrl-C':
      return prompt.spec.cancel?.(closeOverlay(state)) ?? closeOverlay(state);
    case 'Backspace':
      return withLine(state, prompt, butLast, after);
    case 'Delete':
    case 'Ctrl-D':
      return withLine(state, prompt, before, after.slice(next.length));
    case 'Left':
    case 'Ctrl-B':
      return withLine(state, prompt, butLast, last + after);
    case 'Right':
    case 'Ctrl-F':
      return withLine(state, prompt, before + next, after.slice(next.length));
    case 'Home':
    case 'Ctrl-A':
      return withLine(state, prompt, '', before + after);
    case 'End':
    case 'Ctrl-E':
      return withLine(state, prompt, before + after);
    case 'Ctrl-U':
      return withLine(state, prompt, '', after);
    case 'Ctrl-K':
      return withLine(state, prompt, before);
    case 'Ctrl-W':
    case 'Alt-Backspace':
      return withLine(state, prompt, before.slice(0, wordStart), after);
    case 'Alt-b':
    case 'Ctrl-Left':
      return withLine(state, prompt, before.slice(0, wordStart), before.slice(wordStart) + after);
    case 'Alt-f':
    case 'Ctrl-Right':
      return withLine(state, prompt, before + nextWord, after.slice(nextWord.length));
    case 'Up':
    case 'Ctrl-P':
      return recall(state, prompt, 1);
    case 'Down':
    case 'Ctrl-N':
      return recall(state, prompt, -1);
    case 'Tab':
      return complete(state, prompt, 1);
    case 'Shift-Tab':
      return complete(state, prompt, -1);
    default:
      return say(state, `${keyLabel(name)} does nothing here. Enter confirms, and Esc cancels.`, 'warning');
  }
}
