import { lintText, repairText, surveyText } from '../../src/analysis/lint.js';
import { MemorySource, readRange } from '../../src/bytes/source.js';
import { runToEnd } from '../../src/support/job.js';
import type { Finding } from '../../src/text/suspicious/finding.js';

/** What `hexv lint` finds in a file of this name. */
export function linted(text: string | Buffer, path?: string) {
  const source = new MemorySource(Buffer.from(text));
  const findings: Finding[] = [];
  runToEnd(lintText(source, runToEnd(surveyText(source)), { path }, (finding) => findings.push(finding)));
  return findings;
}

export function fixedBytes(text: string | Buffer, path?: string) {
  const source = new MemorySource(Buffer.from(text));
  const { document } = runToEnd(repairText(source, runToEnd(surveyText(source)), { path }));
  return readRange(document, 0, document.size);
}

export const fixed = (text: string, path?: string) => fixedBytes(text, path).toString();
