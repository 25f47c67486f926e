import type { KeyDecoder } from '../../src/terminal/key-decoder.js';

/** Among reads, a pause longer than any that the decoder waits. */
export const SILENCE = 0;

type Random = (limit: number) => number;

export function decodeReads(decoder: KeyDecoder, reads: readonly (string | Buffer | typeof SILENCE)[]) {
  const expire = () => (decoder.timeout === undefined ? [] : decoder.expire());
  const events = reads.flatMap((read) => (read === SILENCE ? expire() : decoder.push(Buffer.from(read))));
  while (decoder.timeout !== undefined) events.push(...decoder.expire());
  return events;
}

/** A sequence, known or not, full of the letters that edit. It is never a key that is meant to edit. */
export function randomSequence(random: Random) {
  const pick = (from: string | string[]) => from[random(from.length)];
  const some = (from: string, fewest: number, most: number) =>
    Array.from({ length: fewest + random(most - fewest + 1) }, () => pick(from)).join('');
  const payload = () => some('xdpPiRa4u:wq;=', 2, 12);
  const makers = [
    () => `\x1b[${pick(['', '?', '>', '<', '='])}${some('456789;', 0, 8)}${pick('ABCDHFxdpiuRPmyc~')}`,
    () => `\x1b[?${some('0123456789;', 1, 6)}${pick('$ !"')}${pick('xyp')}`,
    () => `\x1b[${pick('15678')}${pick('$^@')}`,
    () => `\x1b[[${pick('BCDE')}`,
    () => `\x1bO${pick(['', '2', '1;5'])}${pick('abcdpqxyABCD')}`,
    () => `\x1b[M${pick(' #@`a')}${some('xdpPiRau%', 2, 2)}`,
    () => `\x1b[<${pick(['0', '32', '64', '2'])};${1 + random(99)};${1 + random(30)}${pick('Mm')}`,
    () => `\x1b]${random(200)};${payload()}${pick(['\x07', '\x1b\\'])}`,
    () => `\x1b${pick('P_^X')}${payload()}\x1b\\`,
    () => `\x1b[200~${payload()}\r\x1b[201~`,
  ];
  return makers[random(makers.length)]();
}

/** Cuts a sequence into reads, with a silence at one of the cuts. The read after a silence has two bytes or more. */
export function cutAtRandom(sequence: string, random: Random) {
  const cut = (text: string, first: number): string[] => {
    const length = first + random(5);
    return text === '' ? [] : [text.slice(0, length), ...cut(text.slice(length), 1)];
  };
  const at = 1 + random(sequence.length - 1);
  return [...cut(sequence.slice(0, at), 1), SILENCE, ...cut(sequence.slice(at), 2)] as const;
}
