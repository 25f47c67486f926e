import { describe, expect, it } from 'vitest';
import {
  changeReplacing,
  collectMatches,
  replaceInDocument,
  StreamReplacer,
  type Replacement,
} from '../../src/analysis/search/replace.js';
import { matcherFor } from '../../src/analysis/search/search.js';
import { applyChange, invertChange } from '../../src/bytes/change.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { parsePattern } from '../../src/notation/pattern.js';
import { runToEnd } from '../../src/support/job.js';
import { utf8 } from '../../src/text/encoding.js';
import { seeded } from '../support/sandbox.js';

const textOf = (tree: PieceTree) => readRange(tree, 0, tree.size).toString();
const matcherOf = (source: string) => matcherFor(parsePattern(`/${source}/`, utf8));

function streamed(text: string, replacement: Replacement, step: number) {
  let out = '';
  const add = (bytes: Buffer, from: number, to: number) => (out += bytes.toString('latin1', from, to));
  const { search } = new StreamReplacer(replacement, { add, flush() {} });
  const [slot] = search.slots;
  for (let at = 0; search.add(slot.subarray(0, slot.write(text.slice(at, at + step))));) at += step;
  return out;
}

describe('replacing', () => {
  it.each(['a+', 'ab', '^a', 'b$', '\\bab?\\b', 'a{1,3}b?'])(
    '/%s/ in a range gives what JavaScript gives, in a stream, in place and as a change',
    (source) => {
      const random = seeded(1);
      const matcher = matcherOf(source);
      for (let round = 0; round < 200; round++) {
        const text = Array.from({ length: random(30) }, () => 'aaab \n'[random(6)]).join('');
        const from = random(text.length + 1);
        const to = from + random(text.length - from + 1);
        const [bytes, most] = [Buffer.from('XY'.slice(random(3))), random(2) ? Infinity : random(3)];
        let count = 0;
        const middle = text
          .slice(from, to)
          .replace(new RegExp(source, 'gm'), (match) => (count++ < most ? `${bytes}` : match));
        const expected = text.slice(0, from) + middle + text.slice(to);

        const [original, replacement] = [PieceTree.from(Buffer.from(text)), { matcher, bytes, most }];
        expect(streamed(text.slice(from, to), replacement, 1 + random(9))).toBe(middle);
        const inPlace = runToEnd(replaceInDocument(original, replacement, { from, to }));
        expect([textOf(inPlace.document), inPlace.count]).toEqual([expected, Math.min(most, count)]);
        const matches = runToEnd(collectMatches(original, matcher, { text: { from, to } }, most));
        const change = changeReplacing(original, matches, PieceTree.from(bytes));
        const changed = applyChange(original, change);
        expect([textOf(changed), textOf(applyChange(changed, invertChange(change)))]).toEqual([
          expected,
          text,
        ]);
      }
    },
  );

  it('sees the text around the ranges that it is limited to', () => {
    const scope = { text: { from: 0, to: 5 }, ranges: [{ from: 1, to: 5 }] };
    const matches = runToEnd(
      collectMatches(PieceTree.from(Buffer.from('aaa\na')), matcherOf('^a'), scope, 9),
    );
    expect([matches.count, matches.startOf(0)]).toEqual([1, 4]);
  });
});
