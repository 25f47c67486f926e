import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Range } from '../../../bytes/source.js';
import type { Node } from '../../../structure/structure.js';
import { plural } from '../../../support/units.js';
import { Field } from '../../core/field.js';
import { layoutOf } from '../../core/layout.js';
import type { EditorState } from '../../core/state.js';

export const PANEL_NAME = 'structure';

/** A line of the tree. Its texts hold the file's own characters. */
export interface Row {
  /** The field's path; for a gap, that of the type around it and the offset. */
  readonly key: string;
  /** For a gap, the type that it lies in. */
  readonly node: Node;
  /** Set if the row stands for bytes that no field covers: which of that type's gaps it is. */
  readonly gap?: number;
  readonly range: Range | undefined;
  readonly length: number | undefined;
  readonly value?: string;
  readonly label?: string;
  readonly link?: string;
  readonly hasChildren: boolean;
}

/** Which rows are open, by key, where the user or the cursor has settled that. */
export interface Folds {
  readonly chosen: ReadonlyMap<string, boolean>;
  /** Those around the field that the cursor last went to in the grid. They close when it goes elsewhere. */
  readonly revealed: ReadonlySet<string>;
}

/** What the panel shows, and what that was worked out from. */
export interface TreeView {
  readonly choice: TemplateChoice;
  readonly document: PieceTree;
  readonly cursor: number;
  /** Counts the keys that have changed it, so that background work on an older view is dropped. */
  readonly moves: number;
  readonly filter: string;
  readonly folds: Folds;
  readonly title: string;
  /** The rows on screen. */
  readonly rows: readonly Row[];
  readonly selected: Row | undefined;
  /** With a filter, such as `3 of 120`. */
  readonly position: string;
}

/** A field on screen in the grid. */
export interface TintedField extends Range {
  readonly path: string;
  readonly tint: number;
}

export interface Problem extends Range {
  readonly path: string;
  readonly text: string;
}

export interface Problems {
  readonly choice: TemplateChoice;
  readonly document: PieceTree;
  /** In order of offset. */
  readonly list: readonly Problem[];
  /** The paths of the fields that hold any of them. */
  readonly holders: ReadonlySet<string>;
  readonly isComplete: boolean;
}

/** With no name, the format is detected. The template is read once for each of these, so a new one reads it again. */
export interface TemplateChoice {
  readonly name?: string;
}

export const treeShown = new Field({ initial: false, isShared: true });
export const templateChoice = new Field<TemplateChoice>({
  initial: {},
  reloaded: (choice) => ({ ...choice }),
});
export const isFormatKnown = new Field({ initial: false, reloaded: () => false });
export const treeFilter = new Field({ initial: '' });
export const treeView = new Field<TreeView | undefined>({ initial: undefined });

/** Why there is no tree. */
export const treeFailure = new Field<string | undefined>({ initial: undefined });

/** How far the search for the cursor's field has got, in percent, if that takes long. */
export const treeProgress = new Field<number | undefined>({ initial: undefined });

/** The cursor for which Esc stopped that search. */
export const stoppedAt = new Field<number | undefined>({ initial: undefined });

export const tintedFields = new Field<readonly TintedField[]>({
  initial: [],
  follow: (fields, positions) =>
    fields.map((field) => ({
      ...field,
      from: positions.map(field.from),
      to: positions.map(field.to, 'end'),
    })),
});

/** The problems of the rows on screen, by key. They are known long before those of a large file. */
export const rowProblems = new Field<ReadonlyMap<string, string>>({ initial: new Map() });

/** The offsets that the pointers among the rows on screen lead to. */
export const rowTargets = new Field<ReadonlyMap<Node, number>>({ initial: new Map() });

export const allProblems = new Field<Problems | undefined>({ initial: undefined });

export function currentProblems(state: EditorState): Problems | undefined {
  const problems = allProblems.get(state);
  return problems?.document === state.buffer.document && problems.choice === templateChoice.get(state)
    ? problems
    : undefined;
}

/** `3 problems`, or `3+ problems` if there may be more. */
export function countOf({ list, isComplete }: Problems, noun: string): string {
  return plural(list.length, noun).replace(' ', isComplete ? ' ' : '+ ');
}

/** A template counts offsets from the start of unbroken bytes, which an executable's image or one with gaps is not. */
export function isLaidOutAsFile({ buffer: { image } }: EditorState): boolean {
  return !image || (image.map.stretches.length <= 1 && !['elf', 'pe', 'macho'].includes(image.format));
}

/** These have checksums over their file's bytes, which an edit to their image spoils too. */
export function isSealedImage({ buffer: { image } }: EditorState): boolean {
  return image?.format === 'pe' || image?.format === 'macho';
}

export function isBadChecksum(problem: string): boolean {
  return problem.startsWith('bad checksum');
}

/** How many rows the panel has; 0 if it is not on screen. */
export function panelRows(state: EditorState): number {
  const placed = layoutOf(state).panels.find(({ panel }) => panel.name === PANEL_NAME);
  return placed ? placed.box.height - 1 : 0;
}

/** Arrays at the top begin open, since they are most of what many files hold. */
export function isOpen({ chosen, revealed }: Folds, { key, node, hasChildren }: Row): boolean {
  return (
    hasChildren &&
    (revealed.has(key) || (chosen.get(key) ?? (node.depth === 1 && node.field.repeat !== undefined)))
  );
}
