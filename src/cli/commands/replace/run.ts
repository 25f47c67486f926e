import { replaceInDocument, StreamReplacer, type Replacement } from '../../../analysis/search/replace.js';
import type { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { parseBytes } from '../../../notation/bytes.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { HexvError } from '../../../support/errors.js';
import { plural } from '../../../support/units.js';
import { ByteOutput } from '../../io/byte-output.js';
import { Input } from '../../io/input.js';
import { usesAddresses } from '../../io/open-input.js';
import { writeAll } from '../../io/output.js';
import { encodingFor } from '../../options/text.js';
import { matcherFromArgument } from '../../options/pattern.js';
import type { Options } from './command.js';

export async function run([pattern, literal, path]: string[], options: Options): Promise<number> {
  const replacementFor = (file: { head(): Uint8Array }): Replacement => {
    const encoding = encodingFor(options, file);
    const most = options.maxCount === undefined ? Infinity : parseCount(options.maxCount);
    return {
      matcher: matcherFromArgument(pattern, encoding, true),
      bytes: parseBytes(literal, encoding),
      most,
    };
  };
  const images = usesAddresses(options) ? await import('./image.js') : undefined;
  if (images && !options.inPlace) {
    const { name, bytes } = (await import('../../io/image-input.js')).openBytes(path, options);
    const { finishInterruptibly, writeOut } = await import('../../io/rewrite.js');
    const { document, count } = await finishInterruptibly(
      images.replaceInImage(bytes, name, options, replacementFor),
    );
    await writeOut(document, '-', undefined, options.force);
    return count > 0 ? 0 : 1;
  }
  if (!options.inPlace) {
    const input = new Input(path, options);
    const output = new ByteOutput(options.force);
    const replacer = new StreamReplacer(replacementFor(input), output);
    await input.feed(replacer.search.slots, (block) => replacer.search.add(block));
    output.end();
    return replacer.count > 0 ? 0 : 1;
  }

  if (path === undefined || path === '-' || options.text !== undefined)
    throw new HexvError('-i needs a FILE');
  function replaceInFile(original: PieceTree): ReturnType<typeof replaceInDocument> {
    const context = { size: () => original.size };
    const from = Math.min(original.size, parseOffset(options.skip ?? '0', context));
    const to = Math.min(original.size, from + parseCount(options.length ?? 'end', context));
    return replaceInDocument(original, replacementFor({ head: () => readRange(original, 0, 4) }), {
      from,
      to,
    });
  }
  let count = 0;
  await (
    await import('../../io/rewrite.js')
  ).rewrite(path, function* (original) {
    const result = yield* (
      images?.replaceInImage(original, path, options, replacementFor) ?? replaceInFile(original)
    );
    count = result.count;
    return count > 0 ? result.document : undefined;
  });
  writeAll(1, `${plural(count, 'replacement')}\n`);
  return count > 0 ? 0 : 1;
}
