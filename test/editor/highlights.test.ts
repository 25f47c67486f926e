import { describe, expect, it } from 'vitest';
import { file, stateFiles, stateFolder, textOf } from '../support/sandbox.js';
import { editor, hexvInTerminal, KEY } from '../support/terminal.js';

const [YELLOW, GREEN, RED] = [229, 151, 217];

describe('highlights', () => {
  it('come from a selection, a range, a pattern or a flag, and show their label', async () => {
    const screen = await editor(['--highlight', '0:2 red magic', file('f', 'MZ..ab..ab..cd')]);
    await screen.sees(/0x0 .* magic /);
    await screen.send(':highlight "ab" green the pair\r:12\rvl:highlight yellow\r:9\r').sees(' the pair ');
    expect([RED, GREEN, YELLOW].map((colour) => screen.textOn(colour, 2))).toEqual([
      '4d 5aMZ',
      '61 6261aba',
      '63 64cd',
    ]);
    for (const [key, offset] of [
      [']', 12],
      [']', 0],
      [']', 4],
      ['[', 0],
    ] as const)
      await screen.send(key).isAt(offset);
    await screen.send('m').sees('Removed the highlight "magic"');
    await screen.send('M').sees(/0x0000000c:2 +yellow[^]*"ab" +green +the pair/);
    await screen.send('\r').isAt(12);
  });

  it('are remembered with the position, as they lie in the saved file', async () => {
    const first = await editor([file('f', 'abcdef')]);
    await first.ends(`:highlight 2:2 red cd\ri58${KEY.esc}:w\rgi5959${KEY.esc}:5\r:q!\r`);
    const second = await (await editor(['f'])).isAt(5);
    expect(second.textOn(RED, 2)).toBe('63 64cd');
    await second.ends(':unhighlight all\rgq');
    expect(stateFiles('files')).toEqual([]);
  });

  it('are left alone if the stored file cannot be read', async () => {
    await (await editor([file('f', 'abc')])).ends('mq');
    const stored = file(
      `${stateFolder('files')}/${stateFiles('files')[0]}`,
      '{"format":"hexv-highlights","version":99}',
    );
    await (await hexvInTerminal(['f']).sees(/newer\s+hexv/)).ends('lmq');
    expect(textOf(stored)).toContain('99');
  });

  it('are exported and imported, and a mistake is named', async () => {
    await (
      await editor([file('f', 'abcdef')])
    ).ends(':highlight 1:2 red "a\\b"\r:highlight /e./ green\r:export h.json\rq');
    expect(JSON.parse(textOf('h.json')).highlights[0]).toEqual({
      offset: 1,
      length: 2,
      colour: 'red',
      label: 'a\\b',
    });
    file('saved.json', Buffer.from(`\ufeff${textOf('h.json').replaceAll('\n', '\r\n')}`, 'utf16le'));
    file('bad.json', textOf('h.json').replace('green', 'puce'));
    const screen = await editor([file('g', 'abcdef')]);
    await screen.send(':import bad.json\r').sees('highlight 2 needs one of the colours');
    file('old.json', Buffer.from(textOf('h.json').replace('a\\\\b', 'é'), 'latin1'));
    await screen.send(':import old.json\r').sees('save it as UTF-8');
    await screen.send(':import saved.json\r').sees('Imported 2 highlights.');
    expect([screen.textOn(RED, 2), screen.textOn(GREEN, 2)]).toEqual(['62 63bc', '65 66ef']);
  });

  it('never send a label as controls, and come by the ten thousand', async () => {
    const highlights = Array.from({ length: 10_000 }, (_, i) => ({
      offset: 4 * i,
      length: 2,
      label: `\x1b]0;${i}\x07`,
    }));
    file('h.json', JSON.stringify({ format: 'hexv-highlights', version: 1, highlights }));
    const screen = await editor([file('f', Buffer.alloc(40_000))]);
    await screen.send(':import h.json\r[').sees('\\x1b]0;9999\\x07');
    expect(screen.output).not.toContain('\x1b]0;');
  });
});
