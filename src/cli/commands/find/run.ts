import { MOST_CONTEXT } from '../../../analysis/search/matcher.js';
import { StreamSearch } from '../../../analysis/search/stream.js';
import { styled } from '../../../grid/style.js';
import { outputTheme } from '../../io/theme.js';
import { parseCount } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { paddedOffset, spacedHex } from '../../../support/units.js';
import type { Encoding } from '../../../text/encoding.js';
import { previewOf } from '../../../text/preview.js';
import { eachInputInStretches } from '../../io/each-file.js';
import { toJson } from '../../io/json.js';
import { TextOutput, wantsColour } from '../../io/output.js';
import { safe } from '../../io/report.js';
import { encodingFor } from '../../options/text.js';
import { matcherFromArgument } from '../../options/pattern.js';
import type { Options } from './command.js';

/** What comes before a match, the match, and what comes after. */
type Hit = readonly [Buffer, Buffer, Buffer];

const BYTES_SHOWN = 32;

function describe(
  [before, match, after]: Hit,
  encoding: Encoding,
  hasContext: boolean,
  isColoured: boolean,
): string {
  const shown = match.subarray(0, BYTES_SHOWN);
  const more = shown.length < match.length ? ` ... (${match.length} bytes)` : '';
  const { match: matchStyle } = outputTheme();
  const lit = (text: string): string => (isColoured ? styled(text, matchStyle) : text);
  const text = (bytes: Buffer): string => safe(previewOf(bytes, encoding));
  const middle = lit(spacedHex(shown)) + more;
  const hex = hasContext ? `${spacedHex(before)} [${middle}] ${spacedHex(after)}`.trim() : middle;
  return `${hex}  |${text(before)}${lit(text(shown))}${more && '...'}${text(after)}|`;
}

export async function run([patternText, ...paths]: string[], options: Options): Promise<number> {
  const most = options.maxCount === undefined ? Infinity : parseCount(options.maxCount);
  const context = options.context === undefined ? 0 : parseCount(options.context);
  if (context > MOST_CONTEXT) throw new HexvError(`-C takes up to ${MOST_CONTEXT} bytes`);
  const firstEncoding = encodingFor(options);
  const firstMatcher = matcherFromArgument(patternText, firstEncoding);
  const isColoured = wantsColour(options.color);
  const output = new TextOutput();
  let isFound = false;

  const allRead = await eachInputInStretches(paths, options, async (stretches) => {
    const [input] = stretches;
    const encoding = encodingFor(options, input);
    const matcher =
      encoding.name === firstEncoding.name ? firstMatcher : matcherFromArgument(patternText, encoding);
    const file = paths.length > 0 ? input.name : undefined;
    const prefix = paths.length > 1 ? `${safe(input.name)}:` : '';
    const lineFor = (hit: Hit, offset: number): string => {
      if (!options.json)
        return `${prefix}${paddedOffset(offset)}  ${describe(hit, encoding, context > 0, isColoured)}`;
      const [before, hex, after] = hit.map((part) => part.toString('hex'));
      return toJson({ file, offset, length: hit[1].length, hex, ...(context > 0 && { before, after }) });
    };

    let count = 0;
    const onMatch = (bytes: Buffer, from: number, to: number, origin: number): boolean => {
      if (!options.count) {
        const before = bytes.subarray(Math.max(0, from - context), from);
        output.line(
          lineFor([before, bytes.subarray(from, to), bytes.subarray(to, to + context)], origin + from),
        );
      }
      return ++count >= most;
    };
    for (const stretch of stretches) {
      if (count >= most) break;
      const where = { start: stretch.start, overlaps: options.overlap, context };
      const search = new StreamSearch(matcher, where, { onMatch, onSettled: () => output.flush() });
      await stretch.feed(search.slots, (block) => search.add(block));
    }
    if (options.count) output.line(options.json ? toJson({ file, count }) : `${prefix}${count}`);
    output.flush();
    isFound ||= count > 0;
  });
  return !allRead ? 2 : isFound ? 0 : 1;
}
