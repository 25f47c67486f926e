import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadCapstone } from '../../src/code/capstone.js';
import { Renderer } from '../../src/terminal/renderer.js';
import { allOf, buildGate, itWithGcc, listingOf } from '../support/code.js';
import { hexv, hexvJson, run } from '../support/command.js';
import { build, itWithLlvm } from '../support/executables.js';
import { ihex } from '../support/firmware.js';
import { file, hex, randomBytes, ROUNDS, seeded, textOf } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { click, ctrl, editor, KEY, type Pty } from '../support/terminal.js';

const FOCUS = ctrl('w');
/** The colour behind the instruction's bytes in the grid. */
const MARK = 252;

/** test eax, eax; je 0xa; mov eax, 1; ret; xor eax, eax; ret */
const CODE = '85 c0 74 06 b8 01 00 00 00 c3 31 c0 c3';

const open = (digits = CODE, ...flags: string[]) =>
  editor(['--arch', 'x86-64', ...flags, file('f', hex(digits))]);

/** The panel's rows, by address. */
const rowsOf = (screen: Pty) =>
  new Map(
    Array.from(screen.text.matchAll(/^ (0x[\da-f]+) {2}(.*)/gm), ([, address, text]) => [
      Number(address),
      text.trim(),
    ]),
  );

const selectedRow = (screen: Pty) =>
  screen.lines.find((line, y) => line.startsWith(' 0x') && screen.cell(1, y).isInverse()) ?? '';

describe('the disassembly panel on raw bytes', () => {
  it('asks for a processor, lists them for an unknown one, and completes a name', async () => {
    const screen = await editor([file('f', hex('f0 05 a9 01'))]);
    expect(screen.text).not.toContain('disassemble');
    await screen.send('D').sees(/:set arch[^]*Known: x86-16/);
    await screen.send(':set arch z80\r').sees(/unknown processor "z80"[^]*65c02/);
    await screen.send(':set arch 650\t\r').sees(/0x0000 +f0 05 +beq +0x7/);
    await screen.send(':base 0x1000\r').sees(/0x1000 +f0 05 +beq +0x1007/);
    await screen.send('D').sees('D disassemble');
  });

  it('marks the instruction at the cursor, and follows typing, inserting and undo', async () => {
    const screen = await open();
    await screen.send('D:5\r').isAt(5);
    // The cursor has a colour of its own.
    expect(screen.textOn(MARK, 2).replace(/\W/g, '')).toBe('b8000000');
    await screen.send(`R2a${KEY.esc}`).sees('mov    eax, 0x2a');
    await screen.send('gi06').sees(/0x0000 +06 +\(invalid\)\s+0x0001 +85 c0 +test/);
    await screen.send(KEY.esc).sees('VIEW');
    await screen.send('uu').sees(/0x0000 +85 c0[^]*mov +eax, 1/);
  });

  it('follows a branch, returns, and takes a click', async () => {
    const screen = await open();
    await screen.send(`D${FOCUS}\r`).sees('names no address');
    await screen.send('j\r').isAt(0xa);
    await screen.send(ctrl('o')).isAt(2);
    await screen.send('G').isAt(0xc);
    await screen
      .send(
        click(
          30,
          screen.lines.findIndex((line) => line.includes('mov ')),
        ),
      )
      .isAt(4);
  });

  it('says where a branch leaves the file', async () => {
    await (await open('eb 7f')).send(`D${FOCUS}\r`).sees('0x81 is in the gap after');
  });

  it('decodes afresh where a branch goes into an instruction, or the user says', async () => {
    const screen = await open('eb 01 b8 31 c0 90 c3');
    await screen.send(`D${FOCUS}\r`).sees(/0x0003 +31 c0 +xor[^]*within another instruction/);
    await screen.send(':decode-here\r').sees(/mov +eax, 0xc390c031/);
    await screen.send(':6\r:decode-here\r').sees(/0x0006 +c3 +ret/);
  });

  it('keeps the boundaries of a sweep from the start when it scrolls up from the end, and skips no row', async () => {
    await loadCapstone();
    const bytes = randomBytes(200_000);
    const sweep = allOf(listingOf(bytes, 'x86-64')).map(({ address }) => address);
    const screen = await editor(['--arch', 'x86-64', file('f', bytes)]);
    await screen.send(`GD${FOCUS}`).sees('Enter follow');
    const seen = new Set<number>();
    for (let page = 0; page < 12; page++) {
      const [first] = rowsOf(screen).keys();
      for (const address of rowsOf(screen).keys()) seen.add(address);
      await screen.send(KEY.pageUp).sees(() => [...rowsOf(screen).keys()][0] < first);
    }
    expect(seen.size).toBeGreaterThan(90);
    expect([...seen].sort((a, b) => a - b)).toEqual(sweep.slice(-seen.size));
  });
});

describe('patching an instruction', () => {
  it.each([
    ['invert', '75 06', 'jne 0xa'],
    ['always', 'eb 06', 'jmp 0xa'],
    ['nop', '90 90', 'nop; nop'],
  ])(':%s shows it before and after, and is one step to undo', async (command, bytes, after) => {
    const screen = await open();
    await screen.send(`:2\r:${command}\r`).sees(new RegExp(`before: je 0xa\\s+after: +${after}`));
    await screen.send('u').sees(/Undid \w+ing the instruction at 0x2/);
    expect(await screen.ends(`g:${command} 2\r:wq\r`)).toBe(0);
    expect(readFileSync('f')).toEqual(hex(CODE.replace('74 06', bytes)));
  });

  it('refuses what is no such instruction, or does not fit, and changes nothing', async () => {
    const screen = await open(`${CODE} e2 fe 06`);
    await screen.send(':invert\r').sees('cannot invert test eax, eax at 0x0: it is not a conditional branch');
    await screen.send(':5\r:nop\r').sees('0x5 is not the start of an instruction');
    await screen.send(':invert 13\r').sees('opposite condition');
    await screen.send(':nop 15\r').sees('it is no instruction');
    await screen.send(':select 0:3\r:nop\r').sees('The selection ends within je 0xa');
    await screen.send(':select 0:4\r:always\r').sees('more than one instruction');
    expect(screen.text).not.toContain('modified');
    await (await open(CODE, '-R')).send(':invert 2\r').sees('Read-only');
  });

  it('offers in the panel only what the instruction can take, blanks a selection, and repeats', async () => {
    const screen = await open();
    await screen.send(`D${FOCUS}e`).sees(/Patch test eax, eax\?[^]*│ b blank it {2}Esc/);
    await screen.send('b').sees('Blanked');
    await screen.send('jje').sees('i invert it  a always take it  b blank it');
    await screen.send('i').sees('Inverted');
    await screen.send('jvj:nop\r').sees('Blanked 2 instructions at 0x4');
    await screen.send(`${FOCUS}:10\r:nop\r:12\r.`).sees('Blanked the instruction at 0xc');
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(readFileSync('f')).toEqual(hex('9090 7506 909090909090 9090 90'));
  });

  it('repeats a patch that had to wait for the disassembler', async () => {
    const screen = await open();
    expect(await screen.ends(':nop\r:2\r.:wq\r')).toBe(0);
    expect(readFileSync('f').subarray(0, 4)).toEqual(hex('9090 9090'));
  });

  it('patches firmware through its image, and not as text', async () => {
    const records = (code: string) =>
      [ihex(4, 0, [8, 0]), ihex(0, 0x100, [...hex(code)]), ihex(1, 0), ''].join('\n');
    const screen = await editor(['--arch', 'cortex-m', file('f.hex', records('00 28 02 d0'))]);
    await screen.send('D').sees(':image shows the code that it holds');
    await screen.send(':image\r').sees(/0x8000102 +02 d0 +beq +0x800010a/);
    expect(await screen.ends(':invert 0x8000102\r:wq\r')).toBe(0);
    expect(textOf('f.hex')).toBe(records('00 28 02 d1'));
  });
});

describe('the disassembly of an executable', () => {
  for (const [way, flags, buildFlags] of [
    ['as its own bytes', [], ''],
    ['as its own bytes, where addresses are not offsets', [], '-no-pie'],
    ['as an image', ['--image'], '-no-pie'],
  ] as const) {
    itWithGcc(`inverts a program's check by keys alone, ${way}`, async () => {
      const before = readFileSync(buildGate(buildFlags));
      expect(run('./gate', ['wrong']).out).toBe('shut\n');
      const screen = await editor([...flags, 'gate']);
      await screen.send('lh').sees('D disassemble');
      await screen.send('D').sees('Disassembly: _start');
      await screen.send(`${FOCUS}/main\r`).sees('Disassembly: main ');
      while (!selectedRow(screen).includes('jne ')) {
        const place = selectedRow(screen);
        await screen.send('j').sees(() => selectedRow(screen) !== place);
      }
      expect(screen.text).toMatch(/call +0x\w+ <strcmp@plt>/);
      await screen.send('ei').sees(/before: jne 0x\w+ <main\+0x\w+>\s+after: +je /);
      expect(await screen.ends(`${ctrl('s')}q`)).toBe(0);
      expect([run('./gate', ['wrong']).out, run('./gate', ['sesame']).out]).toEqual(['open\n', 'shut\n']);
      expect(readFileSync('gate').filter((byte, index) => byte !== before[index])).toEqual(hex('74'));
    });
  }

  itWithGcc(
    'completes and goes to a symbol with no panel, and drops an edit typed after a wrong one',
    async () => {
      const [{ offset, address }] = hexvJson(['disasm', buildGate('-no-pie'), '--function', 'main']);
      const screen = await editor(['gate']);
      await screen.send(':@mai').sees('@main');
      await screen.send('\t\r').isAt(offset);
      await screen.send(`:${address}\r`).sees(`that address is at offset 0x${offset.toString(16)}`);
      await (await editor(['gate'])).send(':@main+1\r').isAt(offset + 1);
      const other = await (await editor(['gate'])).send(':@nothing\rx').sees('no symbol nothing');
      expect(other.text).not.toContain('modified');
    },
  );

  itWithGcc('follows to data, asks before it patches that, and reads an edited header again', async () => {
    const screen = await editor([buildGate('-no-pie')]);
    const rows = hexvJson(['disasm', 'gate', '--function', 'main']);
    await screen
      .send(`D${FOCUS}:${rows.find(({ reference }) => reference).offset}\r\r`)
      .sees('.rodata is not code');
    await screen.send(':decode-here\r:nop\r').sees('Patch it all the same?');
    await screen.send(KEY.esc).lacks('all the same');
    await screen.send(':end-1\r').sees('not loaded into memory');
    await screen.send(`${FOCUS}:0x12\rRb7`).sees(/─ aarch64 ─/);
    await screen.send(KEY.esc).sees('VIEW');
    await screen.send('gx:4\r').sees('has no header that names its processor');
    await screen.send('uu:@main\r').sees(/Disassembly: main .* x86-64/);
  });

  itWithGcc('lets a header be overridden only for the file on screen', async () => {
    const screen = await editor([file('f', hex('f0 05')), buildGate()]);
    await screen.send('D:set arch 6502\r').sees('beq');
    await screen.send(':bn\r:@main\r').sees(/Disassembly: main .* x86-64/);
    await screen.send(':set arch x86\r').sees(/─ x86 ─/);
  });

  itWithLlvm('says so when an offset to patch could have been meant as an address', async () => {
    const source = 'void start(void) { __asm__(".rept 9000; cltd; .endr"); }';
    const [{ address }] = hexvJson([
      'disasm',
      build('x86_64-linux-gnu', '-shared', source),
      '--function',
      'start',
    ]);
    await (await editor(['x86_64.out'])).send(`:nop ${address}\r`).sees('was taken as an offset');
  });

  itWithLlvm('draws and patches damaged executables without a fault', async () => {
    const random = seeded(3);
    for (const path of [
      build('aarch64-linux-gnu -fPIC', '-shared'),
      build('x86_64-windows'),
      build('arm64-apple-macos11'),
    ]) {
      for (let round = 0; round < 15 * ROUNDS; round++) {
        const bytes = readFileSync(path);
        // The headers are at either end.
        for (let i = 0; i < 8; i++)
          bytes[(bytes.length + random(1400) - 700) % bytes.length] = random(2) * random(256);
        const { press } = bareEditor(file(`damaged-${round}`, bytes));
        const renderer = new Renderer();
        renderer.painter = { header: () => [''], footer: () => [''], rows: () => [] };
        for (const keys of [
          'D',
          FOCUS,
          'G',
          'g',
          KEY.pageDown,
          '\r',
          ':@start\r',
          ':nop\r',
          'y',
          ':symbols\r\r',
        ])
          expect(renderer.render(await press(keys))).toBeInstanceOf(Buffer);
      }
    }
  });

  itWithLlvm('mentions a stale signature, which :repair mends', async () => {
    const screen = await editor([build('arm64-apple-macos11')]);
    await screen.send(':nop @start\r').sees('code signature stale');
    await screen.send(':repair\r').sees('Repaired');
    expect(await screen.ends(':wq\r')).toBe(0);
    expect(hexv(['struct', 'arm64.out', '--check']).status).toBe(0);
  });
});
