import { describe, expect, it } from 'vitest';
import { KeyDecoder } from '../../src/terminal/key-decoder.js';

function decode(...reads: Buffer[]) {
  const decoder = new KeyDecoder();
  const events = [...reads.flatMap((bytes) => decoder.push(bytes)), ...decoder.flush()];
  return events.map((event) =>
    event.type === 'key'
      ? event.name
      : event.type === 'paste'
        ? `paste ${event.bytes}`
        : Object.values(event).join(' '),
  );
}

describe('the key decoder', () => {
  it.each([
    ['R41\x1b:wq\r', ['R', '4', '1', 'Esc', ':', 'w', 'q', 'Enter']],
    [
      '\x1b[A\x1bOB\x1b[6~\x1b[1;2C\x1b[1;5H\x1bOP\x1b[[A\x1b[Z',
      ['Up', 'Down', 'PageDown', 'Shift-Right', 'Ctrl-Home', 'F1', 'F1', 'Shift-Tab'],
    ],
    ['\x7f\x1b[3~\x13', ['Backspace', 'Delete', 'Ctrl-S']],
    ['é😋\x1b\x1b', ['é', '😋', 'Esc', 'Esc']],
    ['\x1b[200~:q!\r\x1b[A\x1b[201~j', ['paste :q!\r\x1b[A', 'j']],
    ['\x1b[<0;5;3M\x1b[<0;5;3m\x1b[<65;1;1M', ['mouse press 4 2', 'mouse wheel-down 0 0']],
    ['\x1b[?62;c\x1b[99~x', ['x']],
  ])('reads %j the same wherever it is cut', (text, names) => {
    const bytes = Buffer.from(text);
    for (let cut = 0; cut <= bytes.length; cut++)
      expect(decode(bytes.subarray(0, cut), bytes.subarray(cut))).toEqual(names);
  });

  it('does not turn bytes that are not UTF-8 into text', () =>
    expect(decode(Buffer.of(0xe9, 0x41))).toEqual(['Unknown', 'A']));
});
