import type { OpenText } from '../../../analysis/findings.js';
import type { Job } from '../../../support/job.js';
import { FINDING_KINDS, type Finding } from '../../../text/suspicious/finding.js';
import { awaiting } from '../../core/scheduler.js';
import type { EditorState } from '../../core/state.js';

type Checks = typeof import('../../../analysis/findings.js') & typeof import('../../../analysis/lint.js');

/** The checks are much code, which the first screen does not need. */
export function* loadChecks(): Job<Checks> {
  const findings = yield* awaiting(import('../../../analysis/findings.js'));
  return { ...findings, ...(yield* awaiting(import('../../../analysis/lint.js'))) };
}

export function openTextOf({ buffer: { document, segmenter, file } }: EditorState): OpenText {
  return { document, segmenter, path: file.path };
}

/** A finding's message, with the editor's command in place of the shell's flag. */
export function messageOf({ kind, name }: Finding): string {
  return kind === 'encoding' ? name.replace('--encoding', ':encoding') : name;
}

export function describeFinding(finding: Finding): string {
  return `${FINDING_KINDS[finding.kind]}: ${messageOf(finding)}`;
}
