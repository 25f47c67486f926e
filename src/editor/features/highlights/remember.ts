// Keeps each file's highlights and last position from one run to the next.
import { memoryPath, readHighlights, remember, type HighlightFile } from '../../../storage/highlight-file.js';
import { causeOf, isExpected } from '../../../support/errors.js';
import { existsSync } from '../../../support/fs.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { savedSource } from '../../core/content.js';
import { showOffset } from '../../core/cursor.js';
import { Field } from '../../core/field.js';
import { FeatureSetting, ON_OFF } from '../../core/settings.js';
import { say, type EditorState } from '../../core/state.js';
import { highlightCount, patternHighlights, rangeHighlights, savedHighlights, withStored } from './state.js';
import { fromStored, storedMapOf, toStored } from './stored.js';

const DELAY_MS = 1000;

export const rememberSetting = new FeatureSetting(
  'remember',
  "keep each file's highlights and last position",
  ON_OFF,
  true,
);

/** The highlights as they were read, or `unreadable` for a file that must then not be written over. */
const recalled = new Field<readonly unknown[] | 'unreadable' | undefined>({ initial: undefined });

const highlightsOf = (state: EditorState): unknown[] => [
  rangeHighlights.get(state),
  patternHighlights.get(state),
];

function rememberedPath(state: EditorState): string | undefined {
  const { path, stamp } = state.buffer.file;
  return rememberSetting.get(state.settings) && stamp && recalled.get(state) !== 'unreadable'
    ? path
    : undefined;
}

function readRemembered(state: EditorState, path: string): HighlightFile | undefined {
  const place = memoryPath(path, storedMapOf(state) !== undefined);
  return existsSync(place) ? fromStored(state, readHighlights(place)) : undefined;
}

function withRemembered(state: EditorState): EditorState {
  const path = rememberedPath(state);
  const stored = path === undefined ? undefined : readRemembered(state, path);
  if (!stored) return state;
  const next = withStored(state, stored);
  if (stored.size === state.buffer.document.size) return showOffset(next, stored.position ?? 0);
  return stored.ranges.length > 0
    ? say(next, "The file's size has changed since its highlights were made.", 'warning')
    : next;
}

export function recall(state: EditorState): EditorState {
  try {
    const next = withRemembered(state);
    return recalled.set(next, highlightsOf(next));
  } catch (error) {
    if (!isExpected(error)) throw error;
    return say(
      recalled.set(state, 'unreadable'),
      `Highlights are not remembered: ${causeOf(error)}.`,
      'warning',
    );
  }
}

/** Stores the highlights soon after they change, and the position when the file is closed. */
export function keepRemembered(scope: BufferScope): void {
  let timer: NodeJS.Timeout | undefined;
  const differ = (state: EditorState, others: ArrayLike<unknown> = []): boolean =>
    highlightsOf(state).some((list, index) => list !== others[index]);
  // Until this editor changes them, those on disk may be another's, and newer.
  let ownsHighlights = differ(scope.state, recalled.get(scope.state));

  /** Returns what went wrong, if that loses highlights. */
  const write = (): string | undefined => {
    clearTimeout(timer);
    timer = undefined;
    const { state } = scope;
    const path = rememberedPath(state);
    if (path === undefined) return undefined;
    try {
      const kept = (!ownsHighlights && readRemembered(state, path)) || {
        ranges: savedHighlights(state),
        patterns: patternHighlights.get(state),
      };
      const { size } = savedSource(state.buffer);
      remember(path, toStored(state, { ...kept, size, position: Math.min(state.view.cursor, size) }));
      return undefined;
    } catch (error) {
      if (!isExpected(error)) throw error;
      return ownsHighlights ? `the highlights could not be stored: ${causeOf(error)}` : undefined;
    }
  };
  scope.observe((state, previous) => {
    const wasSaved = state.buffer.file !== previous.buffer.file && highlightCount(state) > 0;
    if (!wasSaved && !differ(state, highlightsOf(previous))) return;
    ownsHighlights = true;
    timer ??= setTimeout(() => {
      const failure = write();
      if (failure) scope.update((now) => say(now, `${failure}.`, 'warning'));
    }, DELAY_MS);
  });
  scope.onClose(write);
}
