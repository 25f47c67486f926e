// Sets every kind of field in files that other programs wrote.
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { setField } from '../../src/structure/edit/index.js';
import type { Node } from '../../src/structure/structure.js';
import { HexvError } from '../../src/support/errors.js';
import { runToEnd } from '../../src/support/job.js';
import { itWithSamples, SAMPLES, Subject, subjectAt } from '../support/field-edits.js';
import { ROUNDS, seeded } from '../support/sandbox.js';

const FILES = [
  ...['ct1n0g04', 'exif2c08', 'tbbn3p08'].map((name) => `pngsuite/png/${name}.png`),
  ...[
    'gif/4x4.gif',
    'gzip/multi_members.gz',
    'jpeg/4x4.jpg',
    'ogg/opus.ogg',
    'pcap/ns.pcap',
    'pcap/sll2_tcp.pcap',
    'png/4x4a.apng',
    'riff/bext.wav',
    'riff/xmp_exif.webp',
    'tar/test.tar',
    'tiff/4x4.tiff',
    'zip/test-macos.zip',
    'zip/test64.zip',
  ].map((name) => `fq/${name}`),
  ...['AudioVideoInterleave.avi', 'Mpeg4.mp4', 'bmp.bmp', 'gzip-name.gz', 'ico.ico', 'webm.webm'].map(
    (name) => `small/${name}`,
  ),
];

function leavesOf({ structure }: Subject) {
  const leaves: Node[] = [];
  runToEnd(structure.walk(structure.root, { visit: (node) => !!node.container || leaves.push(node) < 0 }));
  return leaves;
}

function unlessRefused<Result>(action: () => Result) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof HexvError)) throw error;
    return undefined;
  }
}

/** The bytes of the leaves that lie in the file, by path. */
function contentsOf(subject: Subject) {
  const stored = leavesOf(subject).filter(({ range }) => range);
  return new Map(
    stored.map(({ path, range }) => [path, subject.bytes.toString('hex', range!.from, range!.to)]),
  );
}

describe('setting each field', () => {
  for (const [index, name] of FILES.entries())
    itWithSamples(`of ${name} is refused, or reads back and spoils nothing unsaid`, () => {
      const random = seeded(index);
      const subject = subjectAt(join(SAMPLES, name));
      const [problems, contents] = [subject.problems(), contentsOf(subject)];
      let accepted = 0;
      for (const nodes of new Map(
        leavesOf(subject).map(({ field }, _, all) => [field, all.filter((node) => node.field === field)]),
      ).values())
        for (let round = 0; round < ROUNDS; round++) {
          const { path, value, start, end } = nodes[random(nodes.length)];
          const typed = unlessRefused(() => subject.typed(path));
          if (!typed) continue;
          if (typed.text) expect(subject.set(path, typed.text).edit!.change, path).toEqual([]);

          const isNumber =
            typeof value !== 'string' && !(value && typeof value === 'object' && 'stream' in value);
          const letters = Array.from(
            { length: random(2) ? end - start : 1 + random(300) },
            () => 'ghijkXYZ'[random(8)],
          ).join('');
          const number = random(2 ** (1 + random(Math.min(8, 8 * (end - start)))));
          const result = unlessRefused(() => subject.set(path, isNumber ? String(number) : `"${letters}"`));
          if (!result?.edit!.change.length) continue;
          accepted++;
          expect(result.changed[0]).toBe(path);
          const node = result.node(path)!;
          const read = node.value as { value?: number };
          if (isNumber) expect(Number(read.value ?? read), path).toBe(number);
          else
            expect(
              result.bytes.toString('latin1', node.range!.from, node.range!.to).replaceAll('\0', ''),
              path,
            ).toContain(letters);

          const fresh = [...result.problems()].filter(([each]) => !problems.has(each));
          if (result.edit!.problems.length === 0) expect(fresh, path).toEqual([]);
          if (result.bytes.length === subject.bytes.length) continue;
          // After a move, every other field has the bytes that it had.
          expect(fresh, path).toEqual([]);
          const moved = contentsOf(result);
          const differing = [...contents].filter(
            ([each, bytes]) => (moved.get(each) ?? '') !== bytes && !result.changed.includes(each),
          );
          expect(differing, path).toEqual([]);
        }
      expect(accepted).toBeGreaterThan(2);
    });
});

describe('in a damaged file', () => {
  itWithSamples('an edit or a repair is made or refused, and a repair leaves nothing to repair', () => {
    const random = seeded(100);
    let repaired = 0;
    for (let round = 0; round < 3 * FILES.length * ROUNDS; round++) {
      const sound = subjectAt(join(SAMPLES, FILES[round % FILES.length]));
      const bytes = Buffer.from(sound.bytes.subarray(0, random(4) ? undefined : random(sound.bytes.length)));
      for (let i = random(3); i >= 0; i--)
        bytes[random(Math.min(bytes.length, random(2) ? 200 : Infinity))] = random(256);
      const subject = new Subject(bytes, sound.structure.template);
      const leaves = leavesOf(subject);
      for (const text of leaves.length > 0 ? ['1', '"some text"', '""'] : []) {
        const node = leaves[random(leaves.length)];
        unlessRefused(() => runToEnd(setField(subject.structure, node, text)));
      }
      const result = unlessRefused(() => subject.repair());
      if (!result?.edit!.change.length) continue;
      repaired++;
      expect(result.bytes).toHaveLength(bytes.length);
      expect(result.repair().changed).toEqual([]);
    }
    expect(repaired).toBeGreaterThan(2);
  });
});
