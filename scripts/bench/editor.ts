import { writeFileSync } from 'node:fs';
import { GiB, MiB } from '../../src/support/units.js';
import { ctrl, KEY } from '../../test/support/terminal.js';
import { capture, emoji, random } from './inputs.js';
import { inTurns, median } from './measure.js';
import { withVersion } from './peers.js';
import { FRAME_END, hexv, LARGE, Screen, type Response, type Size } from './screen.js';
import { duration, megabytes, times, type Row, type Table } from './table.js';

const PRESSES = 41;
/** Longer than the pause after which a panel follows the cursor, so that no key overlaps the last one's work. */
const QUIET_MS = 60;
const SETTLED_MS = 500;
const WITH_PANEL: Size = { cols: 120, rows: 40 };

/** Keys, and text that shows when they have done their work. */
type Step = readonly [keys: string, sign: string];

const binary = (): string => random(64 * MiB);
const text = (): string => emoji(64 * MiB);

/** Each panel, with a file that fills it, the keys that give it something to show, and the key that opens it. */
const PANELS = {
  findings: { file: binary, before: [['/41\r', ' of ']], step: ['F', ' matches '] },
  structure: { file: () => capture(GiB), before: [], step: ['T', '[20]'] },
  disassembly: { file: () => process.execPath, before: [], step: ['D', '_start'] },
} as const;

async function opened(command: string[], steps: readonly Step[] = [], size = LARGE): Promise<Screen> {
  const screen = new Screen(command, size);
  await screen.firstScreen();
  await screen.silence(SETTLED_MS);
  for (const step of steps) await screen.send(...step).then(() => screen.silence(SETTLED_MS));
  return screen;
}

/** Presses a key on each screen in turn, closes them, and gives each one's medians. */
async function responses(screens: readonly Screen[], key: string): Promise<Response[]> {
  const results = screens.map((): Response[] => []);
  for (let round = 0; round < PRESSES; round++)
    for (const [index, screen] of screens.entries()) results[index].push(await screen.press(key, QUIET_MS));
  for (const screen of screens) await screen.close();
  return results.map((all) => {
    const middle = (field: keyof Response): number => median(all.map((response) => response[field]));
    return { bytes: middle('bytes'), firstFrame: middle('firstFrame'), last: middle('last') };
  });
}

function againstHexedit(kind: string, file: () => string): Row {
  return {
    work: `PageDown, ${kind}`,
    needs: ['hexedit'],
    async measure() {
      const screens = [await opened(hexv(file())), await opened(['hexedit', '--color', file()])];
      const [own, other] = await responses(screens, KEY.pageDown);
      const shown = ({ last, bytes }: Response): string =>
        `${duration(last)}, ${(bytes / 1000).toFixed(1)} kB`;
      return [
        [shown(own), `${withVersion('hexedit')} \`--color\``, shown(other), times(own.last / other.last)],
      ];
    },
  };
}

interface Burden {
  readonly file: () => string;
  /** What both editors are given first. */
  readonly before?: readonly Step[];
  /** What only one of the two editors is given. */
  readonly step: Step;
  /** What both are given after that. */
  readonly after?: readonly Step[];
  readonly key?: string;
  readonly size?: Size;
}

function againstWithout(
  work: string,
  { file, before = [], step, after = [], key = KEY.pageDown, size }: Burden,
): Row {
  return {
    work,
    async measure() {
      const screens = [
        await opened(hexv(file()), [...before, step, ...after], size),
        await opened(hexv(file()), [...before, ...after], size),
      ];
      const [own, other] = (await responses(screens, key)).map(({ firstFrame }) => firstFrame);
      return [[duration(own), 'the same without', duration(other), times(own / other)]];
    },
  };
}

function withHighlights(): string {
  const highlights = Array.from({ length: 10_000 }, (_, index) => ({ offset: 40 * index, length: 8 }));
  writeFileSync('highlights.json', JSON.stringify({ format: 'hexv-highlights', version: 1, highlights }));
  return binary();
}

// One byte in 256 matches, which makes just over 100,000 edits in 25 MiB.
const EDITS: Step = [':select 0:25M\r:replace-all 41 0000\r', 'Replaced'];
const goTo = (offset: string): Step => [`:goto ${offset}\r`, FRAME_END];

export const keys: Table = {
  name: 'keys',
  heading: ['work', 'hexv', 'against', 'its figure', 'as long'],
  rows: [
    againstHexedit('random bytes', binary),
    againstHexedit('emoji text', text),
    againstWithout('PageDown after 100,000 edits', { file: binary, step: EDITS, after: [goTo('1')] }),
    againstWithout('typing after 100,000 edits', {
      file: binary,
      step: EDITS,
      after: [goTo('1'), ['R', FRAME_END]],
      key: '7',
    }),
    againstWithout('PageDown among 10,000 highlights', {
      file: withHighlights,
      step: [':import highlights.json\r', 'Imported'],
    }),
    againstWithout('PageDown with the inspector', { file: text, step: ['I', 'little-endian'] }),
    // A quarter of the way into the executable is code.
    ...Object.entries(PANELS).map(([name, panel]) =>
      againstWithout(`PageDown with the ${name} panel`, {
        ...panel,
        after: [goTo('25%')],
        size: WITH_PANEL,
      }),
    ),
  ],
};

function opening(work: string, { file, step: [keys, sign] }: { file: () => string; step: Step }): Row {
  const open = async (): Promise<number> => {
    const screen = await opened(hexv(file()), [], WITH_PANEL);
    return screen.send(keys, sign).finally(() => screen.close());
  };
  return { work, measure: async () => [(await inTurns(5, [open])).map(duration)] };
}

const moving = Object.entries(PANELS).map(([name, { file, before, step }]): Row => ({
  work: `Down in the ${name} panel`,
  async measure() {
    // After two pages, every press scrolls the list.
    const steps = [
      ...before,
      step,
      [ctrl('w'), 'back'],
      [KEY.down.repeat(2 * WITH_PANEL.rows), FRAME_END],
    ] as const;
    const [{ firstFrame, last }] = await responses([await opened(hexv(file()), steps, WITH_PANEL)], KEY.down);
    return [[`${duration(firstFrame)}, and ${duration(last)} to the last byte`]];
  },
}));

export const waits: Table = {
  name: 'editor',
  heading: ['work', 'figure'],
  rows: [
    opening('`T` to the first screen of the tree, a 1 GiB capture', PANELS.structure),
    opening('`D` to the first screen of code, a 100 MB executable', PANELS.disassembly),
    ...moving,
    {
      work: 'output for a cursor move',
      async measure() {
        const [{ bytes }] = await responses([await opened(hexv(text()))], KEY.right);
        return [[`${bytes} bytes`]];
      },
    },
    {
      work: '`:replace-all`, a million matches',
      async measure() {
        // This is just within the editor's limit of a million.
        const screen = await opened(hexv(random(256 * MiB)), [[':select 0:243M\r', FRAME_END]]);
        const ms = await screen.send(':replace-all 41 0000\r', 'Replaced');
        await screen.silence(2 * SETTLED_MS);
        const peak = screen.memory('VmHWM');
        await screen.close();
        return [[`${duration(ms)}, ${megabytes(peak)} at the peak`]];
      },
    },
    {
      work: 'memory after 1,500 pages, and after 3,000',
      async measure() {
        const screen = await opened(hexv(binary()));
        const sizes: string[] = [];
        for (let page = 1; page <= 3000; page++) {
          await screen.send(KEY.pageDown, FRAME_END);
          if (page % 1500 === 0) sizes.push(megabytes(screen.memory('VmRSS')));
        }
        await screen.close();
        return [[sizes.join(', ')]];
      },
    },
  ],
};
