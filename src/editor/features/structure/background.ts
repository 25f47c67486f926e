// Keeps the tree, the tints and the problems up with the document and the cursor.
import { causeOf } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { KiB, MiB } from '../../../support/units.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { visibleRange } from '../../core/cursor.js';
import { awaiting } from '../../core/scheduler.js';
import type { EditorState } from '../../core/state.js';
import { areFindingsShown } from '../findings/sources.js';
import { loadEngine, loadedEngine } from './load.js';
import {
  isFormatKnown,
  isLaidOutAsFile,
  panelRows,
  stoppedAt,
  templateChoice,
  tintedFields,
  treeFailure,
  treeFilter,
  treeProgress,
  treeShown,
  treeView,
} from './state.js';

/** Less than the time between the repeats of a held key, so that the tree keeps up with one. */
const AFTER_KEY_MS = 20;
const AFTER_EDIT_MS = 100;
const AFTER_OPENING_MS = 30;
const TEMPLATE_CHECK_MS = 400;
/** A larger file is checked all through only while the findings are shown. */
export const CHECKED_UNASKED = 64 * MiB;

function failed(state: EditorState, error: unknown): EditorState {
  const cleared = tintedFields.set(treeView.set(treeProgress.set(state, undefined), undefined), []);
  return treeFailure.set(cleared, causeOf(error));
}

/** It loads the interpreter only if the first bytes leave a doubt. */
export function* hasTemplate(state: EditorState): Job<boolean> {
  if (templateChoice.get(state).name !== undefined) return true;
  const { candidatesFor } = yield* awaiting(import('../../../structure/detect.js'));
  const [likeliest] = candidatesFor(state.buffer.document);
  if (!likeliest?.condition) return likeliest !== undefined;
  return (yield* (yield* loadEngine()).treeIfKnown(state)) !== undefined;
}

function detectFormat(scope: BufferScope): void {
  function* detect(state: EditorState): Job {
    if (yield* hasTemplate(state)) scope.update((now) => isFormatKnown.set(now, true));
  }
  scope.keepUpdated({
    // The first bytes of a pipe may still be on their way.
    inputs: (state) =>
      isFormatKnown.get(state) || !isLaidOutAsFile(state)
        ? undefined
        : [templateChoice.get(state), Math.min(state.buffer.document.size, KiB)],
    delay: () => AFTER_OPENING_MS,
    job: detect,
  });
}

function followCursor(scope: BufferScope): void {
  scope.keepUpdated({
    inputs(state) {
      const { view, buffer } = state;
      if (!treeShown.get(state) || stoppedAt.get(state) === view.cursor) return undefined;
      const { from, to } = visibleRange(state);
      const chosen = [templateChoice.get(state), treeFilter.get(state), treeView.get(state)?.moves ?? 0];
      return [...chosen, buffer.document, view.cursor, from, to, panelRows(state)];
    },
    delay: (state, previous) =>
      previous && treeShown.get(previous) && treeView.get(state) ? AFTER_KEY_MS : 0,
    *job(state) {
      yield* (yield* loadEngine()).refresh(scope, state);
    },
    onError: failed,
  });
}

export function isCheckWanted(state: EditorState): boolean {
  const { document, history } = state.buffer;
  return (
    areFindingsShown(state) ||
    (document.size <= CHECKED_UNASKED && (treeShown.get(state) || history.done !== undefined))
  );
}

function findProblems(scope: BufferScope): void {
  scope.keepUpdated({
    inputs: (state) =>
      isFormatKnown.get(state) && isCheckWanted(state)
        ? [templateChoice.get(state), state.buffer.document]
        : undefined,
    delay: (state, previous) =>
      state.buffer.document === previous?.buffer.document ? AFTER_KEY_MS : AFTER_EDIT_MS,
    *job(state) {
      yield* (yield* loadEngine()).findProblems(scope, state);
    },
  });
}

export function startBackgroundWork(scope: BufferScope): void {
  detectFormat(scope);
  followCursor(scope);
  findProblems(scope);
  scope.every(TEMPLATE_CHECK_MS, () => {
    if (treeShown.get(scope.state) && loadedEngine()?.hasTemplateChanged(scope.state))
      scope.update((state) => templateChoice.update(state, (choice) => ({ ...choice })));
  });
}
