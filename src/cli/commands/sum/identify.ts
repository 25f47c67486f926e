import { chanceOf, describeChance, identify } from '../../../analysis/checksums/identify.js';
import { findAlgorithm } from '../../../analysis/checksums/index.js';
import { describeChecksum } from '../../../analysis/checksums/stored.js';
import { parseOpenRange } from '../../../notation/range.js';
import { Refusal } from '../../../support/errors.js';
import { hexOffset, plural } from '../../../support/units.js';
import { openBytes } from '../../io/image-input.js';
import { TextOutput } from '../../io/output.js';
import { warn } from '../../io/report.js';
import { finishInterruptibly } from '../../io/rewrite.js';
import type { Options } from './command.js';
import { factsOf } from './store.js';
import { requireStored, subjectOf } from './subject.js';

const MOST_PRINTED = 10;

export async function printMatches(
  path: string | undefined,
  place: string,
  options: Options,
): Promise<number> {
  const { name, bytes } = openBytes(path, options);
  const subject = subjectOf(bytes, name, options);
  const { from, to } = parseOpenRange(place, subject.context);
  const field = { from, to: to === Infinity ? Math.max(from, subject.context.size?.() ?? 0) : to };
  requireStored(subject, field);
  const algorithm = options.algorithm === undefined ? undefined : findAlgorithm(options.algorithm);
  const matches = await finishInterruptibly(
    identify({ ...subject, field, algorithm, endian: options.endian }),
  );
  if (matches.length === 0) {
    throw new Refusal(`no checksum gives the value at ${hexOffset(from)}`, {
      details: [
        'Each range tried starts or ends at the value or at an end of the input; -s and -l move those ends.',
      ],
    });
  }

  const output = new TextOutput();
  const shown = options.json ? matches : matches.slice(0, MOST_PRINTED);
  for (const match of shown) {
    output.line(
      options.json
        ? JSON.stringify({ ...factsOf(match), chance: Number(chanceOf(match).toPrecision(3)) })
        : `${describeChecksum(match, hexOffset)}  (${describeChance(match)})`,
    );
  }
  output.flush();
  if (shown.length < matches.length)
    warn(
      `${plural(matches.length - shown.length, 'more match is', 'more matches are')} likelier by chance; -a, --endian, -s and -l narrow the search`,
    );
  return 0;
}
