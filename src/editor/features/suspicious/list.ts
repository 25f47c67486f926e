// Suspicious text for the findings panel. It is sought only while that is shown.
import type { PieceTree } from '../../../bytes/piece-tree.js';
import type { Job } from '../../../support/job.js';
import type { Encoding } from '../../../text/encoding.js';
import type { Finding } from '../../../text/suspicious/finding.js';
import { publishing } from '../../core/background-job.js';
import type { BufferScope } from '../../core/buffer-scope.js';
import { Field } from '../../core/field.js';
import type { EditorState } from '../../core/state.js';
import { areFindingsShown, type FindingList } from '../findings/sources.js';
import { loadChecks, messageOf, openTextOf } from './engine.js';

const MOST_FINDINGS = 100_000;
const AFTER_EDIT_MS = 200;

interface Listed {
  readonly document: PieceTree;
  readonly encoding: Encoding;
  readonly findings: readonly Finding[];
  readonly isComplete: boolean;
}

const listed = new Field<Listed | undefined>({ initial: undefined });

export function keepListUpdated(scope: BufferScope): void {
  function* findAll(state: EditorState): Job {
    const { lintText, surveyText } = yield* loadChecks();
    const { document, segmenter, path } = openTextOf(state);
    const { encoding } = segmenter;
    const findings: Finding[] = [];
    const publish = (isComplete: boolean): void =>
      scope.update((now) => listed.set(now, { document, encoding, findings, isComplete }));
    const survey = yield* surveyText(document, encoding.name);
    const job = lintText(document, survey, { path }, (finding) => findings.push(finding));
    for (const progress of publishing(job, () => publish(false))) {
      if (findings.length >= MOST_FINDINGS) return publish(false);
      yield progress;
    }
    publish(true);
  }
  scope.keepUpdated({
    inputs: (state) =>
      areFindingsShown(state)
        ? [state.buffer.document, state.buffer.segmenter.encoding, state.buffer.file.path]
        : undefined,
    delay: (state, previous) =>
      previous && state.buffer.document !== previous.buffer.document ? AFTER_EDIT_MS : 0,
    job: findAll,
  });
}

const NONE_YET = { findings: [], isComplete: false };

export function suspiciousFindings(state: EditorState): FindingList | undefined {
  const known = listed.get(state);
  const isCurrent =
    known?.document === state.buffer.document && known.encoding === state.buffer.segmenter.encoding;
  if (!isCurrent && !areFindingsShown(state)) return undefined;
  const { findings, isComplete }: Pick<Listed, 'findings' | 'isComplete'> = isCurrent ? known : NONE_YET;
  return {
    id: findings,
    noun: ['suspicious place', 'suspicious places'],
    length: findings.length,
    isComplete,
    startOf: (index) => findings[index].offset,
    at(index) {
      const { offset, length, kind } = findings[index];
      return {
        from: offset,
        to: offset + length,
        tag: kind,
        text: messageOf(findings[index]),
        isProblem: true,
      };
    },
  };
}
