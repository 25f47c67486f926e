import { memoryPath, readHighlights, remember } from '../../storage/highlight-file.js';
import { causeOf, isExpected } from '../../support/errors.js';
import { existsSync } from '../../support/fs.js';
import { showOffset } from '../geometry.js';
import { savedHighlights, withStored } from '../marks.js';
import type { Session } from '../session.js';
import { say, type EditorState } from '../state.js';

const DELAY_MS = 1000;

const isRemembered = ({ file, settings }: EditorState): boolean =>
  settings.remember && file.path !== undefined && file.stamp !== undefined;

/** A state with the highlights and position from the last time that its file was open. */
export function recalled(state: EditorState): EditorState {
  try {
    const path = isRemembered(state) && memoryPath(state.file.path as string);
    if (!path || !existsSync(path)) return state;
    const stored = readHighlights(path);
    const next = withStored(state, stored);
    if (stored.size === state.document.size) return showOffset(next, stored.position ?? 0);
    return stored.ranges.length > 0
      ? say(next, "The file's size has changed since its highlights were made.", 'warning')
      : next;
  } catch (error) {
    if (!isExpected(error)) throw error;
    // What could not be read is not written over.
    return say(
      { ...state, settings: { ...state.settings, remember: false } },
      `Highlights are not remembered: ${causeOf(error)}.`,
      'warning',
    );
  }
}

/** Stores a session's highlights soon after they change, and its position when it ends. */
export class MemoryKeeper {
  private timer: NodeJS.Timeout | undefined;
  /** Until this session changes them, those on disk may be another's, and newer. */
  private ownsHighlights: boolean;

  constructor(
    private readonly session: Session,
    recalledState: EditorState,
  ) {
    const differs = (other: EditorState): boolean =>
      session.state.highlights !== other.highlights ||
      session.state.patternHighlights !== other.patternHighlights;
    this.ownsHighlights = differs(recalledState);
    session.observers.push((previous) => {
      const { file, highlights, patternHighlights } = session.state;
      if (
        !differs(previous) &&
        (file === previous.file || highlights.length + patternHighlights.length === 0)
      )
        return;
      this.ownsHighlights = true;
      this.timer ??= setTimeout(() => {
        const failure = this.flush();
        if (failure) session.perform((state) => say(state, `${failure}.`, 'warning'));
      }, DELAY_MS);
    });
  }

  /** Writes now. Returns what went wrong, if that loses highlights. */
  flush(): string | undefined {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { state } = this.session;
    const { file, patternHighlights: patterns, cursor } = state;
    if (!isRemembered(state) || file.path === undefined) return undefined;
    try {
      const path = memoryPath(file.path);
      const kept =
        !this.ownsHighlights && existsSync(path)
          ? readHighlights(path)
          : { ranges: savedHighlights(state), patterns };
      remember(file.path, { ...kept, size: file.source.size, position: Math.min(cursor, file.source.size) });
      return undefined;
    } catch (error) {
      if (!isExpected(error)) throw error;
      return this.ownsHighlights ? `the highlights could not be stored: ${causeOf(error)}` : undefined;
    }
  }
}
