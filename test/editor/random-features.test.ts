// Random keys among the panels, fields, checksums, patches and images, with saves, reloads and kills between them.
import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import type { PieceTree } from '../../src/bytes/piece-tree.js';
import { readRange } from '../../src/bytes/source.js';
import { fileViewOf } from '../../src/editor/core/content.js';
import { isModified, type EditorState } from '../../src/editor/core/state.js';
import { nextTurn } from '../../src/support/job.js';
import { Renderer } from '../../src/terminal/renderer.js';
import { build, itWithLlvm } from '../support/executables.js';
import { ihex } from '../support/firmware.js';
import { png } from '../support/png.js';
import { file, hex, ROUNDS, seeded, stateFiles, stateFolder } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { click, drag, KEY, pasted, wheelDown } from '../support/terminal.js';

const ESCAPE = KEY.esc.repeat(3);
const CONTROLS = '\x1b]0;x\x07\x9b\u202e';
const CODE = hex('85 c0 74 06 b8 01 00 00 00 c3 31 c0 75 f2 c3 90');
const FIRMWARE = [
  ihex(4, 0, [8, 0]),
  ihex(0, 0x104, [...CODE]),
  ihex(0, 0x114, [...CODE]),
  ihex(0, 0x8000, 'config\x1b[2J'),
  ihex(1, 0),
  '',
].join('\r\n');

const lines = (...commands: string[]) => commands.map((command) => `${ESCAPE}:${command}\r`);

/** Pressed in view mode with nothing open, these must leave the bytes alone. */
const LOOKING = [
  ...'hjjjkllgGvynN]}wbsITTDDF\t\x0f\x17\x17\x17',
  KEY.down,
  KEY.right,
  KEY.pageDown,
  KEY.shiftRight,
  wheelDown,
  ...lines('image', 'image', 'base 0x1000', 'base', '50%', 'select +0:4', '@start', 'decode-here'),
  ...lines('set arch x86-64', 'set arch thumb', 'set arch auto', 'template png', 'template auto'),
  ...lines('checksum crc32 le', 'checksum sum8', 'unchecksum all', 'sum crc32', 'checksum', 'symbols'),
  ...lines('encoding t.tbl', 'encoding utf8', 'set words le', 'set words off', 'set columns 7'),
  ...lines('compare other', 'compare other.hex', 'compare', 'compare', 'changes', 'find 00', 'highlight red'),
];
const EDITING = [
  ...'eeee\r\r\rinauuu\x12..xRpPt3f0/',
  KEY.esc,
  pasted('c0de'),
  ...['e7\r', 'e300\r', 'e"日本"\r', 'e\t\r', 'R41', '/a\r'],
  ...lines('field 1', 'field 0x20', 'field 4142', 'repair', 'repair', 'fix', 'nop', 'invert', 'always'),
  ...lines('put 90', 'fill 00', 'xor 55', 'add 1', 'swap 2', 'reverse', 'replace-all 00 01', 'read other'),
];

// Strings compare far faster than buffers do.
const bytesOf = (document: PieceTree) => readRange(document, 0, Infinity).toString('hex');
const fileBytes = (state: EditorState) => bytesOf(fileViewOf(state).document);

function checkedRenderer() {
  const check = (model: unknown) => {
    expect(JSON.stringify(model)).not.toMatch(/\\u00[01]|[\x7f-\x9f\u202e]/);
    return [''];
  };
  return Object.assign(new Renderer(), { painter: { header: check, footer: check, rows: check } });
}

async function play(content: string | Buffer, seed: number) {
  const random = seeded(seed);
  const pick = (inputs: string[]) => inputs[random(inputs.length)];
  const renderer = checkedRenderer();
  const log: string[] = [];
  let name = file(`f${seed}`, content);
  let onDisk = readFileSync(name, 'hex');
  const open = () => bareEditor(name, seed % 2 ? { snapshotLimit: 0 } : {});
  let editor = open();
  const press = (keys: string) => (log.push(keys), editor.press(keys));

  async function look() {
    const { overlay, view } = editor.session.state;
    if (overlay || view.mode !== 'view') await press(ESCAPE);
    const before = fileBytes(editor.session.state);
    const [x, y] = [random(90), random(26)];
    const state = await press(random(8) ? pick(LOOKING) : pick([click(x, y), drag(x, y, y, x)]));
    expect(fileBytes(state)).toEqual(before);
  }

  async function save() {
    const [shown, wanted] = [bytesOf(editor.session.state.buffer.document), fileBytes(editor.session.state)];
    const target = random(4) ? name : `f${seed}-${log.length}`;
    const state = await press(`${ESCAPE}:w ${target}\r`);
    expect(state.message?.text).toMatch(/^Saved/);
    if (target !== name) expect(readFileSync(name, 'hex')).toEqual(onDisk);
    [name, onDisk] = [target, wanted];
    expect(bytesOf(editor.session.state.buffer.document)).toEqual(shown);
  }

  async function undoAndRedo() {
    const before = fileBytes(await press(ESCAPE));
    let steps = 0;
    while (isModified(editor.session.state) && editor.session.state.buffer.history.done) {
      await press('u');
      steps++;
    }
    if (!isModified(editor.session.state)) expect(fileBytes(editor.session.state)).toEqual(onDisk);
    expect(fileBytes(await press('\x12'.repeat(steps)))).toEqual(before);
  }

  async function dieAndRestore() {
    const { state } = editor.session;
    const before = fileBytes(state);
    editor.session.close('interrupted');
    // The edits of a process that still runs are not offered.
    for (const kept of stateFiles('recovery')) {
      const path = (name: string) => join(stateFolder('recovery'), name);
      renameSync(path(kept), path(kept.replace(`_${process.pid}_`, '_0_')));
    }
    log.push('(killed)');
    editor = open();
    if (editor.session.state.overlay) await press('y');
    expect(bytesOf(editor.session.state.buffer.document)).toEqual(before);
  }

  async function reload() {
    expect(fileBytes(await press(`${ESCAPE}:reload!\r`))).toEqual(onDisk);
  }

  function resize() {
    const [columns, rows] = random(2) ? [80, 24] : [1 + random(220), 1 + random(60)];
    log.push(`(${columns}x${rows})`);
    editor.session.perform((state) => ({ ...state, display: { ...state.display, columns, rows } }));
  }

  // The pause lets the work behind the panels begin.
  const rare = [
    save,
    save,
    undoAndRedo,
    undoAndRedo,
    dieAndRestore,
    reload,
    reload,
    resize,
    resize,
    () => sleep(25),
  ];
  try {
    for (let step = 0; step < 400; step++) {
      const kind = random(100);
      if (kind < rare.length) await rare[kind]();
      else if (kind < 62) await look();
      else await press(pick(EDITING));
      if (random(3) === 0) await nextTurn();
      renderer.render(editor.session.state);
      expect(readFileSync(name, 'hex')).toEqual(onDisk);
      if (editor.session.state.buffer.document.size > 50_000) await reload();
    }
  } catch (error) {
    throw new Error(`seed ${seed}, after ${JSON.stringify(log.slice(-25))}`, { cause: error });
  }
}

async function playAll(content: string | Buffer) {
  file('other', Buffer.concat([CODE, png()]));
  const parts = [
    ihex(0, 0x1008, 'low'),
    ihex(4, 0, [8, 0]),
    ihex(0, 0x100, [...CODE]),
    ihex(0, 0x9000, 'high'),
  ];
  file('other.hex', [...parts, ihex(1, 0)].join('\n'));
  file('t.tbl', '00=あ\n41=A\n85C0=the\n');
  for (let seed = 0; seed < 2 * ROUNDS; seed++) await play(content, seed);
}

it.each([
  ['a PNG', png({ title: CONTROLS })],
  ['Intel HEX', FIRMWARE],
  ['one byte', 'x'],
])('random work on %s saves, undoes and restores just what was shown', (_, content) => playAll(content));

itWithLlvm('so does random work on an ELF file', () => playAll(readFileSync(build('x86_64-linux-gnu'))));
