import { paddedOffset } from '../../../support/units.js';
import { canonicalName } from '../../../text/encodings.js';
import { FINDING_KINDS } from '../../../text/suspicious/finding.js';
import { SuspicionScanner } from '../../../text/suspicious/scanner.js';
import { eachInputInStretches } from '../../io/each-file.js';
import type { InputOptions } from '../../io/input.js';
import { toJson } from '../../io/json.js';
import { TextOutput } from '../../io/output.js';
import { safe } from '../../io/report.js';
import { segmenterFor, type TextOptions } from '../../options/text.js';

/** `hexv inspect --suspicious`. */
export async function listSuspicious(
  paths: string[],
  options: InputOptions & TextOptions & { json?: boolean },
): Promise<number> {
  if (options.encoding !== undefined) canonicalName(options.encoding);
  const output = new TextOutput();
  let count = 0;
  const allRead = await eachInputInStretches(paths, options, (stretches) => {
    const [input] = stretches;
    const file = paths.length > 0 ? input.name : undefined;
    const prefix = file === undefined ? '' : `${safe(file)}:`;
    const { encoding } = segmenterFor(options, input);
    for (const stretch of stretches) {
      const scan = { encoding, isExhaustive: true, start: stretch.start, path: file };
      const scanner = new SuspicionScanner(scan, ({ offset, length, line, column, kind, name }) => {
        count++;
        output.line(
          options.json
            ? toJson({ file, offset, length, line, column, kind, name })
            : `${prefix}${line}:${column}: ${paddedOffset(offset)} ${FINDING_KINDS[kind]}: ${safe(name)}`,
        );
      });
      for (const block of stretch.blocks()) {
        scanner.add(block);
        output.flush();
      }
      scanner.finish();
    }
    output.flush();
  });
  return !allRead ? 2 : count > 0 ? 1 : 0;
}
