import { readFileSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { diff } from '../../src/analysis/diff/diff.js';
import { comparison as comparisonField } from '../../src/editor/features/compare/comparison.js';
import { runToEnd, nextTurn } from '../../src/support/job.js';
import { Renderer } from '../../src/terminal/renderer.js';
import { file, randomBytes, ROUNDS, seeded, settingsFile } from '../support/sandbox.js';
import { bareEditor } from '../support/session.js';
import { click, drag, editor, KEY, pasted, wheelDown } from '../support/terminal.js';

const CONTENT = Buffer.concat([
  Buffer.from('a👨‍👩‍👧‍👦日本\r\n\u202e\u0301'.repeat(9)),
  randomBytes(900),
  Buffer.alloc(300),
]);
const OTHER = Buffer.concat([CONTENT.subarray(0, 40), randomBytes(700, 2), CONTENT.subarray(50, 1000)]);

/** Every key that neither saves nor quits. */
const KEYS = [
  ...'hjklgGRiaxuvydpPnNmM[]{}tbIOsS?F*.$ 3\x17\t\r04fé😋\x0f\x12\x15\x01\x16\x18\x0c',
  ...Object.values(KEY),
  KEY.esc,
  KEY.esc,
];
const LINES = [
  ...[
    '/00',
    '/"日"',
    '//[^a]+/',
    'r00\r4142\ry',
    ':replace-all 0? ""',
    ':50%',
    ':end',
    ':select 3:40',
    ':select ..',
    ':fill 00',
    ':xor 55',
  ],
  ...[
    ':reverse',
    ':add -1',
    ':swap 2',
    ':hash',
    ':strings',
    ':changes',
    ':copy c',
    ':put u32le:7',
    ':highlight 00 red zeros',
    ':highlight 5:9 日本',
    ':reload!',
  ],
  ...[
    ':compare other',
    ':compare other',
    ':compare',
    ':read other',
    ':encoding utf-16',
    ':encoding sjis',
    ':encoding utf8',
    ':set',
  ],
  ...[
    ':set columns 7',
    ':set columns auto',
    ':set group 4',
    ':set words le',
    ':set words off',
    ':set bits on',
    ':set bits off',
    ':set compare aligned',
    ':set compare shifted',
    ':set group 1',
    ':set ambiguous wide',
    ':set theme mono',
    ':set offsets octal',
    ':set arch x86-64\rD',
    ':set arch thumb',
    ':nop',
    ':invert',
    ':decode-here',
  ],
];

function randomInput(random: (limit: number) => number) {
  const kind = random(20);
  if (kind < 15) return KEYS[random(KEYS.length)];
  if (kind < 18) return `${KEY.esc}${KEY.esc}${LINES[random(LINES.length)]}\r`;
  const [x, y] = [random(90), random(26)];
  return [click(x, y), drag(x, y, random(90), random(30)), wheelDown, pasted('41 4\x1b'), pasted('c0de')][
    random(5)
  ];
}

const randomSize = (random: (limit: number) => number) =>
  random(2) ? [80, 24] : [1 + random(220), 1 + random(60)];

it('thousands of random keys and sizes draw without a fault, and undo all the way back', async () => {
  for (let seed = 0; seed < 4 * ROUNDS; seed++) {
    const random = seeded(seed);
    file('other', OTHER);
    const { session, press, bytes } = bareEditor(file('f', seed % 4 === 3 ? '' : CONTENT), {
      snapshotLimit: 0,
    });
    const original = bytes();
    const renderer = new Renderer();
    renderer.painter = { header: () => [''], footer: () => [''], rows: () => [] };
    for (let step = 0; step < 1000; step++) {
      const [columns, rows] = randomSize(random);
      if (random(40) === 0)
        session.perform((state) => ({
          ...state,
          display: { columns, rows, isUtf8: seed !== 2, colours: 256 },
        }));
      const state = await press(randomInput(random));
      if (random(9) === 0) await nextTurn();
      renderer.render(state);
      if (state.buffer.document.size > 50_000) await press(`${KEY.esc}${KEY.esc}:reload!\r`);
    }

    // However it was pieced together, the comparison must hold all that differs.
    while (comparisonField.get(session.state)?.alignment.firstPending) await nextTurn();
    const [comparison, { document }] = [comparisonField.get(session.state), session.state.buffer];
    const bounds = [...(comparison?.alignment.differences ?? [])];
    for (let i = 0; comparison && i <= bounds.length; i++) {
      const a = { from: bounds[i - 1]?.a.to ?? 0, to: bounds[i]?.a.from ?? document.size };
      const b = { from: bounds[i - 1]?.b.to ?? 0, to: bounds[i]?.b.from ?? OTHER.length };
      runToEnd(diff(document, comparison.content, (found) => expect(found).toBeUndefined(), { a, b }));
    }
    await press(KEY.esc.repeat(3));
    await press('9999u');
    expect(bytes()).toEqual(original);
  }
});

it('random keys and resizes in a terminal neither end the editor nor touch the file', async () => {
  settingsFile('bind F9 q!');
  for (let seed = 0; seed < ROUNDS; seed++) {
    const random = seeded(100 + seed);
    file('other', OTHER);
    const { mtimeMs } = statSync(file('f', CONTENT));
    const screen = await editor(['f']);
    for (let burst = 0; burst < 25; burst++) {
      const [columns, rows] = randomSize(random);
      screen.resize(columns, rows).send(Array.from({ length: 12 }, () => randomInput(random)).join(''));
      // The copy shows, at any size, that all before it has been handled.
      const seen = screen.output.length;
      const ask = () => screen.send(`${KEY.esc}${KEY.esc}:reload!\r:select 0:1\r:copy hex\r`);
      ask();
      // Keys that were typed ahead of a failed jump can be dropped, so the request is made until it is met.
      const asking = setInterval(ask, 500);
      await screen.sees(() => screen.output.includes('\x1b]52;', seen)).finally(() => clearInterval(asking));
    }
    expect(await screen.ends('\x1b[20~')).toBe(0);
    expect([readFileSync('f'), statSync('f').mtimeMs]).toEqual([CONTENT, mtimeMs]);
  }
});
