import { describe, expect, it } from 'vitest';
import { KeyDecoder } from '../../src/terminal/key-decoder.js';
import { ROUNDS, seeded } from '../support/sandbox.js';
import { cutAtRandom, decodeReads, randomSequence, SILENCE } from '../support/sequences.js';

function decode(...reads: (string | Buffer | typeof SILENCE)[]) {
  return decodeReads(new KeyDecoder(), reads).map((event) => {
    if (event.type === 'key') return event.name;
    if (event.type === 'alt-key') return `Alt-${event.name}`;
    return event.type === 'paste' ? `paste ${event.bytes}` : Object.values(event).join(' ');
  });
}

describe('the key decoder', () => {
  it.each([
    ['R41\x1b:wq\r', ['R', '4', '1', 'Alt-:', 'w', 'q', 'Enter']],
    [
      '\x1b[A\x1bOB\x1b[6~\x1b[1;2C\x1b[1;5H\x1bOP\x1b[[A\x1b[Z\x1bO2Q',
      ['Up', 'Down', 'PageDown', 'Shift-Right', 'Ctrl-Home', 'F1', 'F1', 'Shift-Tab', 'Shift-F2'],
    ],
    [
      '\x1bOa\x1b[7$\x1b[c\x1b[8^\x1b[3@',
      ['Ctrl-Up', 'Shift-Home', 'Shift-Right', 'Ctrl-End', 'Ctrl-Shift-Delete'],
    ],
    ['\x7f\x1b[3~\x13\x1b[3;9~', ['Backspace', 'Delete', 'Ctrl-S', 'Meta-Delete']],
    ['é😋\x1b\x1b', ['é', '😋', 'Esc', 'Esc']],
    ['\x1bx\x1bé\x1b\x7f', ['Alt-x', 'Alt-é', 'Alt-Backspace']],
    ['\x1b[200~:q!\r\x1b[A\x1b[201~j', ['paste :q!\r\x1b[A', 'j']],
    ['\x1b[<0;5;3M\x1b[<0;5;3m\x1b[<65;1;1M', ['mouse press 4 2', 'mouse wheel-down 0 0']],
    ['\x1b[M x%\x1b[M#x%\x1b[32;5;3M', ['mouse press 87 4', 'mouse press 4 2']],
    ['\x1b[?62;c\x1b[99~\x1b[?2026;2$y\x1b[I\x1b[120;3ux', ['Unknown', 'Unknown', 'x']],
    ['\x1b]11;rgb:dddd/0/0\x07\x1bP>|xterm(379)\x1b\\\x1b_Gi=1;OK\x1b\\j', ['j']],
    ['\x1b]unfinished\x1b[B', ['Down']],
  ])('reads %j the same wherever it is cut', (text, names) => {
    const bytes = Buffer.from(text);
    for (let cut = 0; cut <= bytes.length; cut++)
      expect(decode(bytes.subarray(0, cut), bytes.subarray(cut))).toEqual(names);
  });

  it('does not turn bytes that are not UTF-8 into text', () =>
    expect(decode(Buffer.of(0xe9, 0x41))).toEqual(['Unknown', 'A']));

  it('reads eight-bit controls, and old mouse reports past column 95', () =>
    expect(decode(Buffer.from('\x9b3~\x9dxx\x9c\x1b[M \xc3x', 'latin1'))).toEqual([
      'Delete',
      'mouse press 162 87',
    ]));

  it.each([
    [['\x1b[20', SILENCE, '0~xx:wq\r\x1b[201~'], ['paste xx:wq\r']],
    [
      ['\x1b', SILENCE, '[200~xx\x1b[201~'],
      ['Esc', 'paste xx'],
    ],
    [
      ['\x1b[200~abc', SILENCE, 'j'],
      ['paste abc', 'j'],
    ],
    [
      ['\x1b[200~abc', SILENCE, ':q'],
      ['paste abc', ':', 'q'],
    ],
    [
      ['\x1b[200~abc', SILENCE, 'xx', ':wq\r\x1b[201~j'],
      ['paste abc', 'paste xx:wq\r', 'j'],
    ],
    [
      ['\x1b[200~abc\x1b[2', SILENCE, '01~j'],
      ['paste abc', 'j'],
    ],
    [
      ['\x1b', SILENCE, '[', SILENCE, 'x'],
      ['Esc', '[', 'x'],
    ],
    [
      ['\x1b[', SILENCE, ':q'],
      ['Alt-[', ':', 'q'],
    ],
    [
      ['\x1b]', SILENCE, 'j'],
      ['Alt-]', 'j'],
    ],
    [
      ['\x1b]11;r', SILENCE, 'gb:dddd\x1b\\j'],
      ['Unknown', 'j'],
    ],
    [
      ['\x1b]11;r', SILENCE, 'j'],
      ['Unknown', 'j'],
    ],
  ] as const)('reads %j across a silence', (reads, names) => expect(decode(...reads)).toEqual(names));

  it('makes no character of any sequence, wherever a silence cuts it', () => {
    const random = seeded(3);
    for (let round = 0; round < 3000 * ROUNDS; round++) {
      const sequence = randomSequence(random);
      const names = decode(...cutAtRandom(sequence, random));
      expect(
        names.filter((name) => [...name].length === 1 || /^(Enter|Tab|Ctrl-.)$/.test(name)),
        JSON.stringify(sequence),
      ).toEqual([]);
    }
  });
});
