import { cpSync, mkdirSync, readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { checksumsPath } from '../../src/storage/checksum-file.js';
import { hexv } from '../support/command.js';
import { ihex } from '../support/firmware.js';
import { file, fixture, hex, stateFolder, textOf } from '../support/sandbox.js';
import { editor, hexvInTerminal, KEY } from '../support/terminal.js';

function crcOf(bytes: string | Buffer) {
  const value = Buffer.alloc(4);
  value.writeUInt32LE(crc32(bytes));
  return value;
}
const withCrc = (text: string) => Buffer.concat([Buffer.from(text), crcOf(text)]);
const open = () => editor([file('f', withCrc('123456789'))]);

describe(':sum', () => {
  it('sums the file, the selection or a range', async () => {
    const screen = await editor([file('f', 'x123456789')]);
    await screen.send(':sum sum8\r').sees('sum8 of 10 bytes: 55');
    await screen.send('lvG:sum crc-16/modbus\r').sees('of 9 bytes: 4b37');
    await screen
      .send(`${KEY.esc}:sum width=16 poly=0x1021 init=0xffff refin=false refout=false xorout=0 1..\r`)
      .sees('29b1');
    await screen.send(':sum crc33\r').sees('unknown checksum "crc33"');
    await screen.send(':sum crc32 0..99\r').sees('0x63 is past the end');
  });
});

describe('a declared checksum', () => {
  it('goes stale, is listed, asks before a quit, and is repaired and remembered', async () => {
    const screen = await open();
    await screen.send(':9\r:checksum crc32\r').sees('crc32 le of 0x0..0x9: cbf43926 is right');
    await screen.send(`gR41${KEY.esc}`).sees(/modified +stale checksum/);
    await screen.send('F').sees(/checksum +crc32 le of 0x0..0x9: cbf43926, but should be/);
    await screen.send(`${KEY.esc}:wq\r`).sees(/1 checksum is stale[^]*Quit[^]*same\?/);
    await screen.ends('y');

    const again = await (await editor(['f'])).sees('stale checksum');
    await again.send(':repair\r').sees('Repaired 1 checksum');
    await again.lacks('stale');
    await again.ends(':wq\r');
    expect(readFileSync('f')).toEqual(withCrc('A23456789'));
  });

  it('takes in bytes inserted at both ends of its range, and is remembered as saved', async () => {
    const screen = await open();
    await screen.ends(`:9\r:checksum crc32 le\ri42${KEY.esc}gi41${KEY.esc}:repair\r:w\rgxx:q!\r`);
    expect(readFileSync('f')).toEqual(withCrc('A123456789B'));
    await (await editor(['f'])).send(':checksum\r').sees(/0x0000000b +crc32 le of 0x0..0xb: \w+ is right/);
  });

  it('is never written where it may no longer be', async () => {
    const screen = await open();
    await screen.send(':9\r:checksum crc32 le\rhvlx:repair\r').sees('an edit has cut into its value');
    await screen.send('u:repair\r').sees('Every checksum is right');
    await screen.ends('q');
    const again = await editor([file('f', withCrc('a longer build'))]);
    await again.send(':repair\r').sees("the file's size has changed");
    await again.send(':unchecksum all\r:repair\r').sees('knows of no checksum');
  });

  it('is refused if it is not clear what is meant', async () => {
    const screen = await open();
    for (const [keys, message] of [
      [':checksum crc32c\r', 'in which order'],
      ['l:checksum crc32 le\r', 'lies within the range'],
      ['G:checksum crc32 le\r', 'does not have 4 bytes'],
      ['vh:checksum crc32 le\r', 'crc32 takes 4 bytes, not 2'],
    ])
      await screen.send(keys).sees(message);
  });

  it('may cover another, but not both ways', async () => {
    const screen = await editor([file('f', hex('00 01 02 00'))]);
    await screen.send(':checksum sum8\rG:checksum sum8 1..3\r:repair\r').sees('06 01 02 03');
    await screen.send(':checksum sum8\rG:checksum sum8 0..3\r:repair\r').sees('cover each other');
  });

  it('is identified in the file as saved, after edits that moved it', async () => {
    const screen = await open();
    await screen
      .send(`i4142${KEY.esc}:11\r:identify\r`)
      .sees(/as saved[^]*1 in [\d,]+ by chance +crc32 le of 0x0..0xb/);
    await screen.ends('\r:repair\r:wq\r');
    expect(readFileSync('f')).toEqual(withCrc('AB123456789'));
  });

  it('has addresses in an image, where a gap counts only as it is told to', async () => {
    const firmware = (text: string) =>
      [
        ihex(4, 0, [8, 0]),
        ihex(0, 0, text),
        ihex(0, 0x20, crcOf(Buffer.alloc(0x20, 0xff).fill(text, 0, 5))),
        ihex(1, 0),
        '',
      ].join('\n');
    const screen = await editor(['--image', file('f.hex', firmware('Hello'))]);
    await screen.send(':0x8000020\r:checksum crc32 le\r').sees('0x8000005 is in a gap');
    await screen.send(':identify --fill ff\r').sees('crc32 le of 0x8000000..0x8000020');
    await screen.ends('\rq');
    await (await editor(['--image', 'f.hex'])).ends(`gR4a${KEY.esc}:repair\r:wq\r`);
    expect(textOf('f.hex')).toBe(firmware('Jello'));
  });

  it('is the same with a base as without', async () => {
    const screen = await editor(['--base', '0x8000', file('f', withCrc('123456789'))]);
    await screen
      .send(':0x8009\r:checksum crc32 0x8000:9\r')
      .sees('crc32 le of 0x8000..0x8009: cbf43926 is right');
    await screen.send(':base\r:checksum\r').sees('crc32 le of 0x0..0x9');
  });

  it('is read from version 1 of its format, and a newer one is left alone', async () => {
    const stored = checksumsPath(file('f', '..123456789....'), false);
    mkdirSync(stateFolder('files'), { recursive: true });
    cpSync(fixture('checksums-1.checksums'), stored);
    await (await editor(['f'])).ends(':repair\r:wq\r');
    expect(readFileSync('f').subarray(2)).toEqual(withCrc('123456789'));
    expect(hexv(['sum', '-a', 'sum16', '--verify', '0', '--endian', 'be', '--own', 'zero', 'f']).status).toBe(
      0,
    );
    expect(textOf(stored)).toBe(textOf(fixture('checksums-1.checksums')));

    file(stored, '{"format":"hexv-checksums","version":2}');
    await (await hexvInTerminal(['f']).sees(/newer\s+hexv/)).ends('g:checksum sum8\rq');
    expect(textOf(stored)).toContain('"version":2');
  });
});
