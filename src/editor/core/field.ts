import type { PieceTree } from '../../bytes/piece-tree.js';
import type { PositionMap } from '../../bytes/position-map.js';
import type { Image } from '../../images/image.js';
import { withBuffer, type EditorState } from './state.js';

export interface FieldSpec<Value> {
  readonly initial: Value;
  /** Set if all open files share one value. Otherwise each has its own. */
  readonly isShared?: boolean;
  /** The value after a change to the document, which may be an undo. */
  follow?(value: Value, positions: PositionMap): Value;
  /** The value after the file was read again. It has already followed the loss of the unsaved edits. */
  reloaded?(value: Value, document: PieceTree, image: Image | undefined): Value;
}

export type FieldValues = ReadonlyMap<Field<unknown>, unknown>;

/** A feature's own part of the state. The core stores it and keeps it up with changes, but never looks inside. */
export class Field<Value> {
  constructor(readonly spec: FieldSpec<Value>) {}

  get(state: EditorState): Value {
    const { fields } = this.spec.isShared ? state : state.buffer;
    return fields.has(this) ? (fields.get(this) as Value) : this.spec.initial;
  }

  set(state: EditorState, value: Value): EditorState {
    if (value === this.get(state)) return state;
    if (this.spec.isShared) return { ...state, fields: new Map(state.fields).set(this, value) };
    return withBuffer(state, { fields: new Map(state.buffer.fields).set(this, value) });
  }

  update(state: EditorState, change: (value: Value) => Value): EditorState {
    return this.set(state, change(this.get(state)));
  }
}

export function fieldsAfterChange(fields: FieldValues, positions: PositionMap): FieldValues {
  return mapFields(fields, ({ follow }, value) => (follow ? follow(value, positions) : value));
}

export function fieldsAfterReload(
  fields: FieldValues,
  document: PieceTree,
  image: Image | undefined,
): FieldValues {
  return mapFields(fields, ({ reloaded }, value) => (reloaded ? reloaded(value, document, image) : value));
}

function mapFields(
  fields: FieldValues,
  map: (spec: FieldSpec<unknown>, value: unknown) => unknown,
): FieldValues {
  return new Map(Array.from(fields, ([field, value]) => [field, map(field.spec, value)]));
}
