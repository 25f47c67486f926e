// Giving a field a value.
import {
  editableText,
  setField,
  type FieldChange,
  type FieldProblem,
} from '../../../../structure/edit/index.js';
import { HexvError } from '../../../../support/errors.js';
import type { Job } from '../../../../support/job.js';
import { assertEditable, commit } from '../../../core/edit.js';
import { ask } from '../../../core/overlay.js';
import { say, type Action, type EditorState, type Effect } from '../../../core/state.js';
import { startTask } from '../../../core/task.js';
import { inTree } from '../load.js';
import { PANEL_NAME, treeView, type Row } from '../state.js';
import { treeOf } from './templates.js';
import { currentPlace } from './view.js';

export const describeChange = ({ path, from, to }: FieldChange): string => `${path}: ${from} -> ${to}`;
export const describeProblem = ({ path, problem }: FieldProblem): string => `${path}: ${problem}`;

/** The selected field. A filter selects among its matches, so from the grid it is then the cursor's. */
function* fieldToEdit(state: EditorState): Job<Row> {
  assertEditable(state);
  const { tree, filter, selected } = yield* currentPlace(state);
  const row = filter && state.focus !== PANEL_NAME ? yield* tree.rowAt(state.view.cursor) : selected;
  if (!row || row.gap !== undefined) throw new HexvError('There is no field here. R overwrites the bytes.');
  return row;
}

function* assign(state: EditorState, { node, key }: Row, text: string): Job<Action> {
  const tree = yield* treeOf(state);
  const current = (yield* tree.structure.nodeByPath(key)) ?? node;
  const { change, fields, problems } = yield* setField(tree.structure, current, text);
  if (change.length === 0) return (now) => say(now, `${key} has that value already.`);
  const [first, ...others] = fields.map(describeChange);
  const details = [...problems.map((problem) => `Now ${describeProblem(problem)}`), ...others];
  return (now) => {
    const edited = commit(now, change, { description: `setting ${key}` });
    // The selection stays on the field, though a longer length before it may have moved the cursor.
    const kept = treeView.update(edited, (view) =>
      view?.selected?.key === key ? { ...view, cursor: edited.view.cursor } : view,
    );
    return {
      ...kept,
      lastEdit: (later) => inTree((engine) => engine.editField(later, text)),
      message: { text: first, tone: problems.length > 0 ? 'warning' : 'good', details },
    };
  };
}

function setValue(state: EditorState, row: Row, text: string): Effect {
  const job = assign(state, row, text);
  return startTask({ label: 'Setting', kind: 'blocks', job, onDone: (now, action) => action(now) });
}

/** With no text, it asks. The line starts empty, so that what is typed ahead is the whole value. */
export function* editField(state: EditorState, text: string): Job<Action> {
  const row = yield* fieldToEdit(state);
  if (text !== '') return yield* assign(state, row, text);
  const { text: current, choices } = yield* editableText((yield* treeOf(state)).structure, row.node);
  const known = [...new Set([current, ...choices])].filter((value) => value !== '');
  const startingWith = (typed: string): string[] => known.filter((value) => value.startsWith(typed));
  return (now) =>
    ask(now, {
      label: `${row.node.name} = `,
      placeholder: current === '' ? 'a new value' : `${current}  (Tab fills this in)`,
      complete: (_, typed) => startingWith(typed),
      preview: choices.length > 0 ? (_, typed) => startingWith(typed).join('  ') : undefined,
      submit(later, typed) {
        if (typed.trim() === '') return later;
        if (later.buffer.file !== now.buffer.file)
          throw new HexvError(`The file changed on disk meanwhile, so ${row.node.name} was not set.`);
        return setValue(later, row, typed);
      },
    });
}
