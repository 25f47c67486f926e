import { readFileSync } from 'node:fs';
import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { hexv, hexvJson } from '../support/command.js';
import { file, hex, randomBytes } from '../support/sandbox.js';

const TABLE =
  '00= \n01=t\n02=h\n03=e\n04=th\n05=he\n06=あ\n0708=勇者\n09=\x1b[2J\n0a=\u3099\n0b=😋\nff=<end>\n';
const withTable = (...args: string[]) => [...args, '--encoding', file('game.tbl', TABLE)];

describe('--encoding FILE.tbl', () => {
  it('gives each byte two cells if the entries need them', () => {
    expect(hexv(withTable('dump', '-c', '8', file('rom', hex('04 03 00 06 07 08 ff 77')))).out).toBe(
      '00000000  04 03 00 06 07 08 ff 77 │the· ·あ勇者<….· │\n',
    );
  });

  it.each([TABLE, '00=a\n0102=日\n03=<end>\n040506=abc\n'])('keeps every row equally wide', (table) => {
    const bytes = randomBytes(20_000).map((byte) => byte % 13);
    const { out } = hexv(['dump', '--encoding', file('t.tbl', table), file('rom', bytes)]);
    const rows = out.trimEnd().split('\n');
    expect([rows.length, new Set(rows.map((row) => stringWidth(row))).size]).toEqual([1250, 1]);
    expect(out).not.toContain('\x1b');
    expect(hexv(['dump', '-r'], { input: out }).bytes).toEqual(bytes);
  });

  it('finds each spelling, replaces whole entries, and patches', () => {
    const rom = file('rom', hex('01 02 03 ff 04 03 ff 01 05 ff'));
    expect(hexvJson(withTable('find', '"the"', rom)).map(({ offset }) => offset)).toEqual([0, 4, 7]);
    expect(hexv(withTable('find', '"the<end>"', rom)).out).toMatch(/04 03 ff +.the<end>/);
    expect(hexv(withTable('replace', '"he"', '"あ"', rom)).bytes).toEqual(hex('01 06 ff 04 03 ff 01 06 ff'));
    expect(hexv(withTable('patch', rom, '0', '"勇者<end>"')).status).toBe(0);
    expect(readFileSync(rom).subarray(0, 4)).toEqual(hex('07 08 ff ff'));
  });

  it('names a missing table, and is refused where text is checked', () => {
    expect(hexv(['dump', '--encoding', 'gone.tbl', '-t', 'a'])).toMatchObject({
      status: 2,
      err: expect.stringContaining('gone.tbl'),
    });
    for (const command of [['lint'], ['inspect', '--suspicious']])
      expect(hexv(withTable(...command, file('f', 'a'))).err).toContain('takes no character table');
  });
});
