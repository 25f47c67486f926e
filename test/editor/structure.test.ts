import { mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { png } from '../support/png.js';
import { file, hex, sparseFile } from '../support/sandbox.js';
import { click, ctrl, editor, KEY, type Pty, type TerminalOptions } from '../support/terminal.js';

const FOCUS = ctrl('w');
const SELECTED_FIELD = 252;

const TEMPLATE = `meta: {id: demo, endian: le}
seq:
  - {id: count, type: u1}
  - {id: name_at, type: u1}
  - {id: points, type: point, repeat: expr, repeat-expr: count}
instances:
  name: {pos: name_at, type: strz, encoding: ASCII}
types:
  point:
    seq: [{id: x, type: u1}, {id: y, type: u1}]
`;
const DEMO = hex('02 09 0a0b 1415 eeeeee 686900');

async function withTemplate(content = DEMO, template = TEMPLATE, options?: TerminalOptions) {
  const screen = await editor([file('f', content)], options);
  return screen.send(`:template ${file('demo.ksy', template)}\r`);
}

const statusHas = (screen: Pty, text: string) => screen.sees(() => screen.line(-2).includes(text));

describe('the structure panel', () => {
  it('is offered for a known format, and lies below the grid or beside it', async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.sees('T structure');
    await screen.send('T').sees('IHDR, 1×1');
    await screen.sees('no problems');
    expect(screen.lines.find((line) => line.includes('signature ='))).toMatch(/^ +signature/);
    await screen.resize(140, 30).sees(/^ 00000000 .*signature =/m);
    await screen.send('T').lacks('IHDR, 1×1');
  });

  it('says what to do about an unknown format', async () => {
    const screen = await editor([file('f', 'plain words')]);
    await screen.send('T').sees('No template knows this format');
    await screen.send(':template\r').sees('Templates');
    await screen.send('gzip\r').sees('problem');
  });

  it('follows the cursor, names the field and marks its bytes', async () => {
    const screen = await editor([file('a.png', png({ width: 0x1234 }))]);
    await screen.send('T:0x12\r').sees('width = 4660');
    await statusHas(screen, 'chunks[0].body.width');
    await screen.sees(() => screen.textOn(SELECTED_FIELD, 3).startsWith('00 00'));
    const colourAt = (x: number) => screen.cell(x, 3).getFgColor();
    await screen.sees(() => colourAt(23) === colourAt(32) && colourAt(23) !== colourAt(36));
    await screen.send('G').lacks('width = ');
    await statusHas(screen, 'chunks[3].crc');
  });

  it('takes the cursor along, folds and unfolds', async () => {
    const screen = await withTemplate();
    await screen.send(`${FOCUS}jjjjll`).sees('x = 20');
    await screen.isAt(4);
    await screen.send('j').isAt(5);
    await screen.send('hh').lacks('x = 20');
    await screen.send('hh').lacks('[1]');
    await screen.isAt(2);
    await screen.send('v').sees('4 bytes selected');
  });

  it('follows a pointer, and Ctrl-O comes back', async () => {
    const screen = await withTemplate();
    await screen.send(`${FOCUS}j\r`).isAt(9);
    await statusHas(screen, ' name ');
    await screen.send(ctrl('o')).isAt(1);
  });

  it('marks a pointer, and says what Enter will do on each row', async () => {
    const screen = await withTemplate();
    await screen.sees('name_at = 9 -> 0x9');
    expect(screen.lines.filter((line) => line.includes('->'))).toHaveLength(1);
    await screen.send(FOCUS).sees('Enter to grid');
    await screen.send('j').sees('Enter follow');
    await screen.send('j').sees('Enter fold');
    await screen.send('j').sees('Enter unfold');
    await screen.send('/x\r').sees('Enter show in tree');
    await screen.sees('Fields with "x"');
  });

  it('says when bytes are decoded or there are none', async () => {
    const fields = '[{id: a, size: 1, process: xor(255)}, {id: b, size: 0}]';
    const screen = await withTemplate(hex('0f'), `meta: {id: demo}\nseq: ${fields}\n`);
    await screen.sees('a (decoded) = f0');
    await screen.sees('b  empty');
  });

  it('fits the status line with whole names and whole parts', async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.send('T:0x1a\r');
    await statusHas(screen, 'chunks[0].body.compression  byte 00 (0)  U+0000');
    await screen.resize(64, 24).sees(/body\.compression {2}byte 00 \(0\)$/m);
    await screen.resize(56, 24).sees(/% {2}chunks\[0\]\.body\.compression$/m);
    await screen.resize(44, 24).sees(/% {2}…body\.compression$/m);
  });

  it("drops a template's problems along with the template", async () => {
    const screen = await withTemplate(DEMO.subarray(0, 3));
    const hasProblems = () => screen.line(0).includes('problem');
    await screen.sees(hasProblems);
    file('demo.ksy', 'meta: [');
    await screen.sees('bad YAML');
    await screen.sees(() => !hasProblems());
    await screen.send(':template png\r').sees(hasProblems);
    await screen.send(':template auto\r').sees('No template knows');
    await screen.sees(() => !hasProblems());
    await screen.lacks('edit field');
  });

  it('shows the bytes that no field covers', async () => {
    const screen = await withTemplate();
    await screen.sees('gap: 3 bytes in no field');
    await screen.send(`${FOCUS}G`).isAt(6);
    await screen.send('k').isAt(9);
    await screen.send(KEY.esc).sees('VIEW');
    await statusHas(screen.send('hh'), 'in no field');
  });

  it('filters, and Enter shows the match in the tree', async () => {
    const screen = await withTemplate();
    await screen.send(`${FOCUS}/y =\r`).sees('1 of 2');
    await screen.isAt(3);
    await screen.send('j').sees('2 of 2');
    await screen.send('\r').sees('x = 20');
    await screen.isAt(5);
    await screen.send('/nothing').sees('No fields.');
  });

  it('selects by a click, and unfolds by another', async () => {
    const screen = await withTemplate();
    await screen.sees('[1]');
    const y = screen.lines.findIndex((line) => line.includes('[1]'));
    await screen.send(click(8, y)).isAt(4);
    await screen.send(click(8, y)).sees('y = 21');
  });

  it('reads a template again when its file changes, and shows a mistake with its line', async () => {
    const screen = await withTemplate();
    await screen.sees('count = 2');
    file('demo.ksy', TEMPLATE.replace('name_at, type: u1', 'name_at, type: u3'));
    await screen.sees('demo.ksy:4:');
    file('demo.ksy', TEMPLATE.replaceAll('count', 'total'));
    await screen.sees('total = 2');
  });

  it("detects by a user's template that appears while it is open", async () => {
    mkdirSync('mine');
    const screen = await editor([file('f', DEMO)], { env: { HEXV_TEMPLATES: 'mine' } });
    await screen.send('T').sees('No template knows');
    file('mine/demo.ksy', TEMPLATE.replace('endian: le', 'endian: le, -hexv-detect: {magic: 02 09}'));
    await screen.sees('count = 2');
  });

  it("keeps the file's text from acting on the terminal", async () => {
    const screen = await editor([file('a.png', png({ title: '\x1b]0;owned\x07' }))]);
    await screen.send(`T${FOCUS}/owned\r`).sees('owned');
    await screen.sees(/1 of \d/);
    expect(screen.output).not.toContain('\x1b]0;owned');
  });

  it('opens on a huge file at once, and Esc stops the reading of all of it', async () => {
    const template = 'meta: {id: many}\nseq: [{id: items, type: strz, encoding: ASCII, repeat: eos}]\n';
    const screen = await editor([sparseFile('huge', 2 ** 36)]);
    await screen.send(`:template ${file('many.ksy', template)}\r`).sees('[5]');
    await screen.sees('F checks the file');
    await screen.send('F').sees('─ checking ─');
    await screen.send('F').sees('F checks the file');
    await screen.send('G').sees('reading, 0%');
    await screen.send(KEY.esc).sees('Reading cancelled');
    await statusHas(screen.send('gl'), 'items[1]');
    await screen.send(`${FOCUS}G`).sees('Esc cancel');
    await screen.send(KEY.esc).sees('Reading cancelled');
    await statusHas(screen.send('j'), 'items[2]');
    await screen.send('/nothing').sees('Reading ...');
    await screen.send(KEY.esc).sees('[2]');
  });
});

describe('editing a structure', () => {
  it('sets a field and its checksum in one undo step, from keys typed in one burst', async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.send(`T${FOCUS}/width\re0x40\r`).sees('chunks[0].crc');
    await screen.send(':w\r').sees(() => readFileSync('a.png').equals(png({ width: 64 })));
    await screen.ends('u:wq\r');
    expect(readFileSync('a.png')).toEqual(png());
  });

  it('changes the length with the text, from the grid', async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.send('T:0x2f\re').sees('"Old"');
    await screen.send('"A longer title"\r').sees('chunks[1].length');
    await screen.sees('no problems');
    await screen.ends(':wq\r');
    expect(readFileSync('a.png')).toEqual(png({ title: 'A longer title' }));
  });

  it('sets another field to the same value with .', async () => {
    const screen = await withTemplate();
    await screen.ends(':2\re7\r:5\r.:wq\r');
    expect(readFileSync('f')).toEqual(hex('02 09 070b 1407 eeeeee 686900'));
  });

  it("completes an enum's names", async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.ends('T:0x19\reind\t\r:wq\r');
    expect(readFileSync('a.png')).toEqual(png({ depthAndColour: '08 03' }));
  });

  it('refuses a value that does not fit, and a field that is none', async () => {
    const screen = await withTemplate();
    await screen.send('e256\r').sees('256');
    await screen.sees(/255|fit|range/);
    await screen.send(':7\re"xx"\r').sees('dropped');
    expect(screen.line(0)).not.toContain('modified');
  });

  it('counts the changes that it has no room to list', async () => {
    const sums = 'meta: {id: sums}\nseq: [{id: a, type: u1}, {id: sums, type: sum, repeat: eos}]\n';
    const type = 'types: {sum: {seq: [{id: s, type: u1, -hexv-check: {algo: sum, over: [_root.a]}}]}}\n';
    const screen = await withTemplate(Buffer.alloc(31), sums + type);
    await screen.send('e1\r').sees('sums[8].s: 0x00 -> 0x01\n   and 21 more');
  });

  it('leaves a raw edit as it is, shows the broken checksum, and :repair mends it', async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.send(':0x18\rR04').sees('1 bad checksum');
    await screen.send(KEY.esc).sees('VIEW');
    await screen.send('F').sees('chunks[0].crc  bad checksum');
    await screen.send(':repair\r').sees('Repaired 1 checksum');
    await screen.lacks('1 bad checksum');
    await screen.ends(':wq\r');
    expect(readFileSync('a.png')).toEqual(png({ depthAndColour: '04 00' }));
  });

  it('warns after a repair that the pixels do not fill the image', async () => {
    const screen = await editor([file('a.png', png())]);
    await screen.send(':0x13\rR07').sees('1 bad checksum');
    await screen.send(`${KEY.esc}:repair\r`).sees('too few pixels');
  });
});
