// The rows of the editor's structure panel, against a plain walk of the tree.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { PieceTree } from '../../src/bytes/piece-tree.js';
import { fieldsIn } from '../../src/editor/features/structure/engine/tints.js';
import { Tree } from '../../src/editor/features/structure/engine/tree.js';
import type { Folds, Row } from '../../src/editor/features/structure/state.js';
import { detectTemplate, Structure } from '../../src/structure/structure.js';
import { runToEnd } from '../../src/support/job.js';
import { itWithShared, SHARED } from '../support/needs.js';
import { png } from '../support/png.js';
import { file, ROUNDS, seeded } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { ctrl, KEY } from '../support/terminal.js';

const ALL_OPEN = { chosen: new Map(), revealed: { has: () => true } } as unknown as Folds;

function samples() {
  const top = join(SHARED, 'samples');
  return readdirSync(top, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => join(top, name))
    .filter((path) => statSync(path).isFile() && statSync(path).size < 6000)
    .filter((path, index) => !path.endsWith('.png') || index % 16 === 0)
    .map((path) => readFileSync(path));
}

function checkRows(bytes: Buffer) {
  const document = PieceTree.from(bytes);
  const template = runToEnd(detectTemplate(document));
  if (!template) return 0;
  const plain = new Structure(template, document);
  const paths = new Set<string>();
  runToEnd(plain.walk(plain.root, { visit: (node) => Boolean(paths.add(node.path)) }));

  const tree = new Tree(template, document);
  const [down, up]: Row[][] = [[], []];
  for (let row = runToEnd(tree.first()); row; row = runToEnd(tree.next(row, ALL_OPEN))) down.push(row);
  for (let row = runToEnd(tree.last(ALL_OPEN)); row; row = runToEnd(tree.previous(row, ALL_OPEN)))
    up.push(row);
  expect(down.filter(({ gap }) => gap === undefined).map(({ key }) => key)).toEqual([...paths].slice(1));
  expect(up.map(({ key }) => key).reverse()).toEqual(down.map(({ key }) => key));

  const keys = new Set(down.map(({ key }) => key));
  let end = 0;
  for (const { from, to, path } of runToEnd(fieldsIn(tree, { from: 0, to: Math.min(400, bytes.length) }))) {
    expect(keys.has(path) && from >= end && to > from, `${template.name}: ${path}`).toBe(true);
    expect(keys).toContain(runToEnd(tree.rowAt(from))?.key);
    end = to;
  }
  return 1;
}

it('steps through a PNG as a walk does, whole or cut anywhere', () => {
  const whole = png();
  for (let size = 8; size <= whole.length; size++) expect(checkRows(whole.subarray(0, size))).toBe(1);
});

itWithShared('samples')('steps through files of every format as a walk does, sound or damaged', () => {
  const random = seeded(1);
  let checked = 0;
  for (const bytes of samples()) {
    checked += checkRows(bytes);
    bytes[random(bytes.length)] ^= 0x41;
    checkRows(bytes);
  }
  expect(checked).toBeGreaterThan(30);
});

itWithShared('samples')('no run of keys in the panel fails, or changes a byte without e', async () => {
  const random = seeded(2);
  const pick = <Item>(items: Item[]) => items[random(items.length)];
  const keys = [
    ...'jjjkhlllgG\r\r ',
    KEY.pageUp,
    '/e\r',
    '/\x15\r',
    'e\x03',
    `\x03G${ctrl('w')}`,
    `v\x03${ctrl('w')}`,
  ];
  const all = samples();
  for (let round = 0; round < 25 * ROUNDS; round++) {
    const bytes = pick(all);
    const editor = bareEditor(file(`f${round}`, bytes));
    await editor.press('T');
    for (let step = 0; step < 40; step++) {
      if (editor.session.state.focus === undefined) await editor.press(ctrl('w'));
      await editor.press(pick(keys));
    }
    expect(Buffer.from(editor.bytes())).toEqual(bytes);
  }
});
