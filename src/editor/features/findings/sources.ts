import type { Range } from '../../../bytes/source.js';
import { ExtensionPoint } from '../../core/feature.js';
import { Field } from '../../core/field.js';
import type { EditorState } from '../../core/state.js';

export const FIND_GROUP = 'Find and replace';

/** A place worth going to. The panel makes its text safe to show. */
export interface Finding extends Range {
  /** A word or two to put before the text, such as its kind. */
  readonly tag: string;
  readonly text: string;
  /** Set if it is something wrong, and not just something sought. */
  readonly isProblem?: boolean;
}

/** Findings of one kind, in order of offset. They are made only when asked for, so there can be a million. */
export interface FindingList {
  /** Any value that stays the same while the list only grows. */
  readonly id: unknown;
  /** What one is called, and what several are. */
  readonly noun: readonly [one: string, many: string];
  readonly length: number;
  /** False while more may come. */
  readonly isComplete: boolean;
  startOf(index: number): number;
  at(index: number): Finding;
}

/** The features that have something to list. Each is called for every frame, so the finding is background work. */
export const findingSources = new ExtensionPoint<(state: EditorState) => FindingList | undefined>();

export const findingsShown = new Field({ initial: false, isShared: true });

/** A source that is slow to fill need do so only while this holds. */
export function areFindingsShown(state: EditorState): boolean {
  return findingsShown.get(state);
}
