import { describe, expect, it } from 'vitest';
import { FORMATS } from '../../src/formats/names.js';
import { hexv, hexvJson, liveHexv, run, shell } from '../support/command.js';
import { itOnLinux, itWith } from '../support/needs.js';
import { file, hex, randomBytes, sparseFile } from '../support/sandbox.js';
import { shellInTerminal } from '../support/terminal.js';

const ALL_BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
/** Escapes followed by digits, a trigraph, quotes, spaces at every place in a line, and every byte. */
const AWKWARD = Buffer.concat([
  hex('00 31 3f 3f 2f 0a 66 1f 31 01 37 5c 27 22 21 25'),
  Buffer.from(' '.repeat(50)),
  ALL_BYTES,
  randomBytes(300),
]);

describe('hexv encode and decode', () => {
  it.each([
    ['decode hex -t 0xA7.0x9B.0x46.0x8D | hexv encode hex', 'a79b468d\n'],
    ["decode hex -t '68 65 6c 6c 6f'", 'hello'],
    ["decode hex -t 'c0 a8 00 0b' --to decimal --sep .", '192.168.0.11\n'],
    ["encode escape --only 4:5 -t $'ABC+a\\tb\\nc+end'", 'ABC+\\x61\\x09\\x62\\x0a\\x63+end'],
    ["encode hex --sep ' ' -t Hello", '48 65 6c 6c 6f\n'],
    ['encode url --all -t Hi', '%48%69\n'],
    ['encode hex -l 10 -t 0123456789ab', '30313233343536373839\n'],
    ['encode hex -s 10 -t 0123456789ab', '6162\n'],
    ['encode hex --upper --wrap 4 -t xyz', '7879\n7A\n'],
    ["decode escape -t '\\110\\x69\\cA\\u2571' --to hex", '486901e295b1\n'],
    ["decode c -t '0x68, 0x69'", 'hi'],
    ['help calc | head -1', 'Usage: hexv calc [OPTIONS] EXPRESSION...\n'],
    ["decode html -t '&#9585;&amp;'", '╱&'],
    ["decode hex --lines -t $'41\\r\\n\\n42 43'", 'A\n\nBC\n'],
    ["calc '0x10000 * 0x22'", '2228224 0x220000 0o10400000 0b1000100000000000000000\n'],
    ["calc '(1 << 64) + 1' | cut -d' ' -f1,2", '18446744073709551617 0x10000000000000001\n'],
    ['calc -5 + 1', '-4 -0x4 -0o4 -0b100\n'],
  ])('%s', (line, out) => expect(shell(`hexv ${line}`)).toMatchObject({ out, err: '', status: 0 }));

  it('counts a range from the end of a pipe, whatever -s passed over', () => {
    expect(shell('printf abcdefgh | hexv encode hex -s 4 --only -2..')).toMatchObject({
      out: 'ef6768',
      status: 0,
    });
  });

  it('gives every byte back through every format', () => {
    file('f', Buffer.concat([ALL_BYTES, Buffer.from('A\x001\x1f\n\n')]));
    const formats = FORMATS.filter((format) => format !== 'html').join(' ');
    expect(shell(`for f in ${formats}; do hexv encode $f f | hexv decode $f | cmp - f; done`)).toMatchObject({
      out: '',
      status: 0,
    });
  });

  it.each([
    ['decode hex -t 5465730', /^hexv: line 1, column 7: odd hex digit.*\n {2}5465730\n {8}\^\n$/],
    ['encode hx -t a', /unknown format "hx"; did you mean "hex"|unknown format "hx"; use hex/],
    ['decode base46 -t a', /did you mean "base64"/],
    ["encode hex -t $'\\xff'", /is not UTF-8, so Node cannot take it/],
    ["decode hex -t '00000000: 6869  hi'", /column 9: this ends the offset of a dump/],
    ["decode c -t 'uint32_t a[] = {0x1, 0x2};'", /each uint32_t is more than one byte/],
    ['encdoe hex', /did you mean "encode"/],
    ['encode base64 --sep , -t a', /--sep is for hex/],
    ['encode hex --only 1:5 -t abc', /outside the input/],
  ])('refuses %s', (line, message) =>
    expect(shell(`hexv ${line}`)).toMatchObject({ out: '', err: expect.stringMatching(message), status: 2 }),
  );

  it('reads hex as people save it', () => {
    const text = 'DE\u00a0AD\r\n\r\nbe ef\r\n';
    const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
    for (const input of [text, `\ufeff${text}`, utf16, Buffer.from(utf16).swap16(), utf16.subarray(2)])
      expect(hexv(['decode', 'hex'], { input }).bytes).toEqual(hex('de ad be ef'));
  });

  itOnLinux('takes a real U+FFFD as an argument', () =>
    expect(hexv(['encode', 'hex', '-t', '\ufffd']).out).toBe('efbfbd\n'),
  );

  it('calc prints JSON', () =>
    expect(hexvJson(['calc', '4k'])).toMatchObject([{ decimal: '4096', hex: '0x1000' }]));
});

describe('the real thing reads back the same bytes', () => {
  const literals = (format: string, bytes = AWKWARD) =>
    [[], ['--wrap', '30']].map((flags) => hexv(['encode', format, ...flags], { input: bytes }).out.trimEnd());

  it('bash', () => {
    const bytes = Buffer.from(AWKWARD.filter((byte) => byte !== 0));
    for (const word of literals('shell', bytes))
      expect(run('bash', ['-c', `printf %s ${word}`]).bytes).toEqual(bytes);
    expect(hexv(['encode', 'shell'], { input: hex('41 00') })).toMatchObject({
      out: "$'A\\x00'\n",
      err: expect.stringMatching(/bash cuts.*encode escape with printf/),
    });
  });

  it('printf', () => {
    file('f', AWKWARD);
    for (const line of ['printf "$(hexv encode escape f)"', 'env printf "$(hexv encode octal f)"'])
      expect(shell(line).bytes).toEqual(AWKWARD);
  });

  itWith('gcc')('C, with trigraphs on', () => {
    for (const literal of literals('c')) {
      file(
        'a.c',
        `#include <stdio.h>\nchar s[] = ${literal};\nint main(void) { fwrite(s, 1, sizeof s - 1, stdout); }`,
      );
      expect(shell('gcc -std=c99 -trigraphs -Werror a.c && ./a.out').bytes).toEqual(AWKWARD);
    }
  });

  itWith('python3')('Python', () => {
    for (const literal of literals('python')) {
      const line = `python3 -W error ${file('a.py', `import sys\nb = ${literal}\nsys.stdout.buffer.write(b)`)}`;
      expect(shell(line, { env: { HOME: process.env.HOME! } }).bytes).toEqual(AWKWARD);
    }
  });

  it('JavaScript', () => {
    for (const literal of literals('js'))
      expect(run(process.execPath, ['-e', `process.stdout.write(${literal})`]).bytes).toEqual(AWKWARD);
  });
});

describe('streams', () => {
  it.each([
    [['decode', 'hex', '--lines', '--to', 'decimal'], '00 C9 28\n', '0 201 40\n'],
    [['decode', 'hex'], '68 69', 'hi'],
    [['decode', 'dump'], '00000000: 6869  hi\n', 'hi'],
    [['encode', 'hex'], 'hi', '6869'],
    [['dump', '--style', 'xxd', '-c2'], 'hi', '00000000: 6869  hi\n'],
    [['find', '"hi"'], 'ahi', '0x00000001'],
    [['find', '/h\\w+/'], 'a hit\n', '0x00000002'],
    [['replace', '"hi"', '"yo"'], 'hi there', 'yo there'],
  ])('%j passes on a live pipe at once', async (args, input, output) => {
    const live = liveHexv(args);
    live.write(input);
    expect(await live.prints(output)).toContain(output);
    expect((await live.end()).status).toBe(0);
  });

  it('takes one endless line within a small heap, behind a slow reader', () => {
    const line =
      'head -c 60000000 /dev/zero | hexv encode hex | hexv decode hex --lines --to base64 | hexv decode base64 | dd bs=512 2>/dev/null | wc -c';
    expect(shell(line, { env: { NODE_OPTIONS: '--max-old-space-size=24' } }).out.trim()).toBe('60000000');
  });

  it('refuses to read the file that it writes', () => {
    expect(shell(`hexv replace 61 6161 ${file('f', 'a')} >> f; cat f`)).toMatchObject({
      out: 'a',
      err: expect.stringContaining('f: it is also the output'),
    });
  });

  it('ends silently when its reader goes', () => {
    expect(shell(`hexv encode hex --wrap 4 ${sparseFile('f', 2 ** 36)} | head -1`)).toMatchObject({
      out: '0000\n',
      err: '',
    });
  });

  itOnLinux('reports a write error', () => {
    expect(shell('hexv encode hex -t a > /dev/full')).toMatchObject({
      status: 2,
      err: 'hexv: cannot write the output: no space left on the device\n',
    });
  });

  it('shows progress on a terminal', async () => {
    const screen = await shellInTerminal(`hexv encode hex ${sparseFile('f', 2 ** 40)} > /dev/null`).sees(
      /hexv: \d+%/,
    );
    expect(screen.text).not.toContain('0000');
  });

  it('keeps all but plain text from a terminal, unless forced', async () => {
    const screen = shellInTerminal(
      'hexv decode hex -t 1b5b33316d; hexv decode hex -t e697a50a; hexv decode hex --force -t 1b5b316d21',
    );
    await screen.sees(/not plain text[^]*--force\.\n日\n!/);
    expect(screen.output).not.toContain('\x1b[31m');
  });
});
