import type { Direction } from '../../analysis/around.js';
import { nearestMatch } from '../../analysis/search/search.js';
import { jumpTo } from '../geometry.js';
import { ask, type Question } from '../overlay.js';
import { readQuery, type Query } from '../query.js';
import type { Session } from '../session.js';
import { say, type EditorState, type Outcome } from '../state.js';
import type { CommandGroup } from './command.js';
import { replacing } from './replace.js';

const PIPE_CHECK_MS = 50;

function withSearch(state: EditorState, query: Query): EditorState {
  return { ...state, search: { ...(state.search?.query === query ? state.search : { query }), isLit: true } };
}

export function wrapNote(direction: Direction): string {
  return direction > 0 ? 'Wrapped to the start.' : 'Wrapped to the end.';
}

function seek(query: Query, direction: Direction, from: number): Outcome {
  return (session) => {
    session.perform((state) => withSearch(state, query));
    session.start({
      label: 'Searching',
      job: nearestMatch(session.state.document, query.matcher, from, direction),
      onDone(state, found) {
        if (!found)
          return say({ ...state, search: { query, isLit: false } }, `Not found: ${query.reading}`, 'warning');
        const moved = jumpTo(state, found.item.from);
        return found.wrapped ? say(moved, wrapNote(direction), 'warning') : moved;
      },
    });
  };
}

/** A new search may find what the cursor is on. */
export function searchFor(state: EditorState, query: Query): Outcome {
  return seek(query, 1, state.cursor - 1);
}

/** For `--find`. A pipe's matches light up as they arrive; the cursor goes to the first once it stops, unless moved. */
export function searchAtStart(session: Session, query: Query): void {
  const isReading = (): boolean => session.state.file.spool?.status === 'reading';
  session.perform((state) => (isReading() ? withSearch(state, query) : searchFor(state, query)));
  if (!isReading()) return;
  const timer = setInterval(() => {
    const { cursor, search, file, document, overlay } = session.state;
    if (isReading() || document.size < file.source.size) return;
    clearInterval(timer);
    if (cursor === 0 && search?.query === query && !overlay && !session.isBusy)
      session.perform((state) => searchFor(state, query));
  }, PIPE_CHECK_MS);
}

function again(state: EditorState, direction: Direction): Outcome {
  return state.search
    ? seek(state.search.query, direction, state.cursor)
    : say(state, 'No search yet; / starts one.');
}

const findQuestion: Question = {
  label: '/',
  placeholder: 'hex with ?, text, "text"i, u32le:7 or /regex/',
  submit: (state, text) => (text === '' ? again(state, 1) : searchFor(state, readQuery(state, text))),
  read: (state, text) => readQuery(state, text).reading,
};

export const searching: CommandGroup = {
  title: 'Find and replace',
  commands: [
    {
      name: 'find',
      aliases: ['search'],
      keys: ['/'],
      argument: '[PATTERN]',
      help: 'search from the cursor; Esc puts the lights out',
      run: (state, argument) => (argument ? findQuestion.submit(state, argument) : ask(state, findQuestion)),
    },
    { name: 'next', keys: ['n', 'F3'], help: 'to the next match', run: (state) => again(state, 1) },
    { name: 'previous', keys: ['N'], help: 'to the previous match', run: (state) => again(state, -1) },
    ...replacing,
  ],
};
