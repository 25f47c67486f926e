import { existsSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { orderedValues, plainValues } from '../../src/analysis/values.js';
import { rangeHighlights } from '../../src/editor/features/highlights/state.js';
import { highlightText, memoryPath, remember } from '../../src/storage/highlight-file.js';
import { file, hex, seeded, stateFiles, stateFolder } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';

describe('highlights', () => {
  it('stay on their bytes through random inserts and deletes, and come back with undo and redo', async () => {
    const random = seeded(1);
    for (let round = 0; round < 20; round++) {
      const { session, press, bytes } = bareEditor(
        file('f', Buffer.from(Array.from({ length: 200 }, (_, i) => i))),
      );
      const made = Array.from({ length: 8 }, (_, i) => [20 * i + random(10), 1 + random(25)]);
      for (const [i, [from, length]] of made.entries()) await press(`:highlight ${from}:${length} ${i}\r`);
      const snapshot = () =>
        rangeHighlights
          .get(session.state)
          .map(({ from, to, label }) => `${label} ${from} ${to}`)
          .sort();
      const snapshots = [snapshot()];
      for (let step = 0; step < 12; step++) {
        const at = random(bytes().length - 12);
        await press(random(2) ? `:${at}\riffff\x1b` : `:select ${at}:${1 + random(12)}\rx`);
        snapshots.push(snapshot());
        const kept = (from: number, to: number) =>
          [...bytes().subarray(from, to)].filter((byte) => byte !== 0xff);
        for (const [i, [from, length]] of made.entries()) {
          const now = rangeHighlights.get(session.state).find(({ label }) => label === `${i}`);
          expect(now ? kept(now.from, now.to) : []).toEqual(
            kept(0, Infinity).filter((byte) => byte >= from && byte < from + length),
          );
        }
      }
      for (const [key, states] of [
        ['u', snapshots.slice(0, -1).reverse()],
        ['\x12', snapshots.slice(1)],
      ] as const) {
        for (const expected of states) {
          await press(key);
          expect(snapshot()).toEqual(expected);
        }
      }
    }
  });
});

describe('the data inspector', () => {
  it('reads each type in both orders', () => {
    const bytes = hex('00 3c c0 bf 01 02 03 84 08 09 0a 0b 0c 0d 0e 0f');
    expect(orderedValues(bytes, true)).toMatchObject({
      u16: '15360',
      f16: '1',
      i32: `${bytes.readInt32LE()}`,
      f32: '-1.501831',
      u64: `${bytes.readBigUInt64LE()}`,
      i64: `${bytes.readBigInt64LE()}`,
      f64: `${bytes.readDoubleLE()}`,
      GUID: 'bfc03c00-0201-8403-0809-0a0b0c0d0e0f',
    });
    expect(orderedValues(bytes, false)).toMatchObject({
      i16: '60',
      IPv4: '0.60.192.191',
      time: '1970-02-16 01:58:23 UTC',
      GUID: '003cc0bf-0102-0384-0809-0a0b0c0d0e0f',
    });
    expect(plainValues(hex('c0 bb 78'))).toEqual({
      bits: '11000000',
      u8: '192',
      i8: '-64',
      ULEB128: '1973696',
      SLEB128: '-123456',
    });
  });

  it('leaves out a type that does not fit', () => {
    expect(orderedValues(hex('01 02 03'), true)).toMatchObject({
      u16: '513',
      u32: undefined,
      GUID: undefined,
    });
    expect(plainValues(hex('80 80')).ULEB128).toBeUndefined();
  });
});

it('only the newest positions are remembered, but every highlight is', () => {
  const bare = { size: 9, position: 1, ranges: [], patterns: [] };
  remember(file('marked', ''), { ...bare, ranges: [{ from: 0, to: 1, colour: 'red', label: '' }] });
  remember(file('old', ''), bare);
  for (const name of ['marked', 'old']) utimesSync(memoryPath(name), 1, 1);
  for (let index = 0; index < 1000; index++)
    file(`${stateFolder('files')}/${index}.json`, highlightText(bare));
  remember(file('new', ''), bare);
  expect(stateFiles('files')).toHaveLength(801);
  expect(['marked', 'old'].map((name) => existsSync(memoryPath(name)))).toEqual([true, false]);
});
