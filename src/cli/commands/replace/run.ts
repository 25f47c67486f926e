import type { Matcher } from '../../../analysis/search/matcher.js';
import { scan } from '../../../analysis/search/search.js';
import { StreamSearch } from '../../../analysis/search/stream.js';
import { PieceTree } from '../../../bytes/piece-tree.js';
import { blocksOf, readRange, type Range } from '../../../bytes/source.js';
import { parseBytes } from '../../../notation/bytes.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { ByteStore } from '../../../storage/byte-store.js';
import { HexvError } from '../../../support/errors.js';
import type { Job } from '../../../support/job.js';
import { plural } from '../../../support/units.js';
import { ByteOutput } from '../../io/byte-output.js';
import { Input } from '../../io/input.js';
import { writeAll } from '../../io/output.js';
import { encodingFor } from '../../options/text.js';
import { matcherFromArgument } from '../../options/pattern.js';
import type { Options } from './command.js';

interface Replacement {
  readonly matcher: Matcher;
  readonly bytes: Buffer;
  readonly most: number;
}

/** Beyond this many, the result is written to a temporary file instead of being kept as pieces. */
const MOST_PIECES = 20_000;

async function replaceStream(
  input: Input,
  { matcher, bytes: replacement, most }: Replacement,
  output: ByteOutput,
): Promise<number> {
  let [count, passed] = [0, input.start];
  const search = new StreamSearch(
    matcher,
    { start: input.start },
    {
      onMatch(bytes, from, to, origin) {
        if (count >= most) return;
        output.add(bytes, passed - origin, from);
        output.add(replacement);
        passed = origin + to;
        count++;
      },
      onSettled(bytes, to, origin) {
        output.add(bytes, passed - origin, to);
        output.flush();
        passed = origin + to;
      },
    },
  );
  await input.feed(search.slots, (block) => search.add(block));
  output.end();
  return count;
}

function* replaced(
  original: PieceTree,
  range: Range,
  { matcher, bytes, most }: Replacement,
): Job<{ document: PieceTree; count: number }> {
  const inserted = PieceTree.from(bytes);
  const store = new ByteStore();
  let parts: PieceTree[] = [];
  let [count, kept] = [0, 0];
  const search = scan(
    original,
    matcher,
    range,
    ({ from, to }) => {
      parts.push(original.slice(kept, from), inserted);
      kept = to;
      return ++count >= most;
    },
    range.to,
  );
  for (const progress of most > 0 ? search : []) {
    yield progress;
    if (parts.length < 2 * MOST_PIECES) continue;
    for (const block of blocksOf(PieceTree.concat(parts))) {
      store.add(block.bytes);
      yield progress;
    }
    parts = [];
  }
  return { document: PieceTree.concat([store.since(0), ...parts, original.slice(kept)]), count };
}

export async function run([pattern, literal, path]: string[], options: Options): Promise<number> {
  const replacementFor = (file: { head(): Uint8Array }): Replacement => {
    const encoding = encodingFor(options, file);
    const most = options.maxCount === undefined ? Infinity : parseCount(options.maxCount);
    return {
      matcher: matcherFromArgument(pattern, encoding),
      bytes: parseBytes(literal, encoding),
      most,
    };
  };
  if (!options.inPlace) {
    const input = new Input(path, options);
    return (await replaceStream(input, replacementFor(input), new ByteOutput(options.force))) > 0 ? 0 : 1;
  }

  if (path === undefined || path === '-' || options.text !== undefined)
    throw new HexvError('-i needs a FILE');
  let count = 0;
  await (
    await import('../../io/rewrite.js')
  ).rewrite(path, function* (original) {
    const context = { size: () => original.size };
    const from = Math.min(original.size, parseOffset(options.skip ?? '0', context));
    const to = Math.min(original.size, from + parseCount(options.length ?? 'end', context));
    const result = yield* replaced(
      original,
      { from, to },
      replacementFor({ head: () => readRange(original, 0, 4) }),
    );
    count = result.count;
    return count > 0 ? result.document : undefined;
  });
  writeAll(1, `${plural(count, 'replacement')}\n`);
  return count > 0 ? 0 : 1;
}
