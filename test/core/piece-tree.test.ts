import { describe, expect, it } from 'vitest';
import { applyChange, changeSince, invertChange, splice } from '../../src/bytes/change.js';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { PositionMap } from '../../src/bytes/position-map.js';
import { FillSource, readRange } from '../../src/bytes/source.js';
import { SplicedSource } from '../../src/bytes/spliced-source.js';
import { contentOf, openFile } from '../../src/storage/open-file.js';
import { file, hex, randomBytes, seeded, sparseFile } from '../support/sandbox.js';

const all = (tree: PieceTree) => readRange(tree, 0, tree.size);

describe('a piece tree', () => {
  it('matches a plain array over thousands of edits, and leaves earlier trees as they were', () => {
    const random = seeded(1);
    let model = randomBytes(70_000);
    const original = contentOf(openFile(file('f', model), { snapshotLimit: 0 }));
    let tree = original;
    const earlier = [];
    for (let step = 0; step < 5000; step++) {
      const from = random(model.length + 1);
      const to = Math.min(model.length, from + random(30));
      const copyFrom = random(model.length + 1);
      const copyTo = Math.min(model.length, copyFrom + random(60));
      const fresh = randomBytes(random(5), step);
      const [inserted, bytes] = [
        [PieceTree.from(fresh), fresh] as const,
        [tree.slice(copyFrom, copyTo), model.subarray(copyFrom, copyTo)] as const,
        [PieceTree.of(new FillSource(hex('010203'), 20)), Buffer.alloc(20, hex('010203'))] as const,
      ][random(3)];
      tree = applyChange(tree, [splice(tree, from, to, inserted)]);
      model = Buffer.concat([model.subarray(0, from), bytes, model.subarray(to)]);
      const at = Math.max(0, from - random(50));
      expect(readRange(tree, at, at + 150).equals(model.subarray(at, at + 150))).toBe(true);
      if (step % 250 === 0) earlier.push({ tree, model });
    }
    for (const snapshot of [...earlier, { tree, model }]) {
      expect(all(snapshot.tree).equals(snapshot.model)).toBe(true);
      expect(all(applyChange(original, changeSince(original, snapshot.tree))).equals(snapshot.model)).toBe(
        true,
      );
    }
  });

  it('stays balanced when every edit is at one end', () => {
    let tree = PieceTree.empty;
    for (let i = 0; i < 4096; i++) tree = PieceTree.concat([tree, PieceTree.from(hex('41'))]);
    expect(tree.height).toBeLessThanOrEqual(1.45 * Math.log2(4096));
  });

  it('doubles to a petabyte by sharing, and refuses to pass 2^53', () => {
    let tree = PieceTree.from(hex('0102'));
    for (let i = 0; i < 51; i++) tree = PieceTree.concat([tree, tree]);
    expect(readRange(tree, 2 ** 52 - 3, 2 ** 52)).toEqual(hex('020102'));
    expect(() => PieceTree.concat([tree, tree])).toThrow('size limit');
  });

  it('edits past 4 GiB', () => {
    const tree = contentOf(openFile(sparseFile('f', 2 ** 40, [[2 ** 39, 'mark']])));
    const edited = applyChange(tree, [splice(tree, 2 ** 33, 2 ** 33, PieceTree.from(hex('41')))]);
    expect(readRange(edited, 2 ** 39, 2 ** 39 + 5).toString()).toBe('\0mark');
  });

  it('is taken back by the inverse of a change of many splices', () => {
    const tree = PieceTree.from(Buffer.from('abcdefgh'));
    const change = [
      splice(tree, 0, 2, PieceTree.empty),
      splice(tree, 3, 3, tree),
      splice(tree, 7, 8, PieceTree.from(hex('5858'))),
    ];
    const changed = applyChange(tree, change);
    expect(all(changed).toString()).toBe('cabcdefghdefgXX');
    expect(all(applyChange(changed, invertChange(change))).toString()).toBe('abcdefgh');
  });
});

describe('a change of many splices', () => {
  function randomCase(seed: number) {
    const random = seeded(seed);
    const document = PieceTree.concat([1, 2, 3].map((part) => PieceTree.from(randomBytes(random(40), part))));
    const change = [];
    for (let from = random(4); from <= document.size; from += random(5)) {
      const to = Math.min(document.size, from + random(4));
      change.push(splice(document, from, to, PieceTree.from(randomBytes(random(4), from))));
      from = to;
    }
    return { random, document, change };
  }

  it('reads and lists its pieces the same, whether it is built into the tree or applied as it is read', () => {
    for (let seed = 0; seed < 300; seed++) {
      const { random, document, change } = randomCase(seed);
      const [built, lazy] = [
        applyChange(document, change),
        PieceTree.of(new SplicedSource(document, change)),
      ];
      const from = random(built.size + 1);
      const to = from + random(built.size - from + 1);
      expect(readRange(lazy, from, to)).toEqual(readRange(built, from, to));
      expect([...lazy.slice(from).pieces(0, to - from)]).toEqual([...built.slice(from).pieces(0, to - from)]);
    }
  });

  it('maps the position of each byte that it keeps to where that byte is', () => {
    for (let seed = 0; seed < 300; seed++) {
      const { document, change } = randomCase(seed);
      const whole = PieceTree.of(document);
      const positions = new PositionMap(change);
      for (const { source, start, offset } of applyChange(whole, change).pieces())
        if (source === document) expect(positions.map(start)).toBe(offset);
    }
  });
});
