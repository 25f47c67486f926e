// The plainest readings of the patch formats, as judges.
import { run } from './command.js';
import { file, randomBytes, seeded } from './sandbox.js';

export function plainCrc32(bytes: Uint8Array) {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (-(crc & 1) & 0xedb88320);
  }
  return ~crc >>> 0;
}

/** A file, and the same after overwrites, insertions, deletions, runs and moves. */
export function editedPair(seed: number, most: number): [Buffer, Buffer] {
  const random = seeded(seed);
  const first = randomBytes(seed % 19 === 18 ? 0 : random(most), seed);
  let second = first;
  for (let edits = random(14); edits > 0; edits--) {
    const [at, from, length] = [
      random(second.length + 1),
      random(second.length),
      random(random(2) ? 20 : most / 2),
    ];
    const put = [
      randomBytes(length, seed + edits),
      randomBytes(length, seed + edits).map((byte) => 97 + (byte % 3)),
      Buffer.alloc(length, random(2) * 255),
      second.subarray(from, from + length),
    ][random(4)];
    second = Buffer.concat([
      second.subarray(0, at),
      put,
      second.subarray(at + [0, put.length, random(most)][random(3)]),
    ]);
  }
  return [first, seed % 23 === 22 ? Buffer.alloc(0) : second];
}

export function xdelta(first: Buffer, second: Buffer, flags: string[]) {
  const { bytes, status, err } = run('xdelta3', [
    '-ec',
    ...flags,
    '-s',
    file('first', first),
    file('second', second),
  ]);
  if (status !== 0) throw new Error(err);
  return bytes;
}

export function bpsNumber(value: number): Buffer {
  if (value < 128) return Buffer.of(value + 128);
  return Buffer.concat([Buffer.of(value % 128), bpsNumber(Math.floor(value / 128) - 1)]);
}

/** Adds the three CRCs of BPS and UPS. */
export function sealed(body: Buffer, first: Buffer, second: Buffer) {
  const patch = Buffer.concat([body, Buffer.alloc(12)]);
  [first, second, patch.subarray(0, -4)].forEach((bytes, i) =>
    patch.writeUInt32LE(plainCrc32(bytes), body.length + 4 * i),
  );
  return patch;
}

export function upsPatch(first: Buffer, second: Buffer) {
  const bytes = [...Buffer.from('UPS1'), ...bpsNumber(first.length), ...bpsNumber(second.length)];
  const xor = (at: number) => (first[at] ?? 0) ^ (second[at] ?? 0);
  for (let at = 0, last = 0; at < Math.max(first.length, second.length); at++) {
    if (xor(at) === 0) continue;
    bytes.push(...bpsNumber(at - last));
    while (xor(at) !== 0) bytes.push(xor(at++));
    bytes.push(0);
    last = at + 1;
  }
  return sealed(Buffer.from(bytes), first, second);
}

export function naiveIps(patch: Buffer, original: Buffer) {
  let [result, at] = [Buffer.from(original), 5];
  while (patch.toString('latin1', at, at + 3) !== 'EOF') {
    const [offset, length] = [patch.readUIntBE(at, 3), patch.readUInt16BE(at + 3)];
    const bytes = length
      ? patch.subarray(at + 5, at + 5 + length)
      : Buffer.alloc(patch.readUInt16BE(at + 5), patch[at + 7]);
    if (offset + bytes.length > result.length) result = Buffer.concat([result], offset + bytes.length);
    bytes.copy(result, offset);
    at += 5 + (length || 3);
  }
  return at + 3 < patch.length ? result.subarray(0, patch.readUIntBE(at + 3, 3)) : result;
}

export function naiveBps(patch: Buffer, original: Buffer) {
  let at = 4;
  const number = (): number => (patch[at] >= 128 ? patch[at++] - 128 : patch[at++] + 128 * (number() + 1));
  const [, result] = [number(), Buffer.alloc(number()), number()];
  const cursors = [0, 0, 0, 0];
  for (let out = 0; at < patch.length - 12;) {
    const code = number();
    const action = code & 3;
    const step = action > 1 ? number() : 0;
    cursors[action] += step & 1 ? -(step >> 1) : step >> 1;
    for (let left = code >> 2; left >= 0; left--, out++) {
      if (action < 2) result[out] = action === 0 ? original[out] : patch[at++];
      else result[out] = (action === 2 ? original : result)[cursors[action]++];
    }
  }
  if (!sealed(patch.subarray(0, -12), original, result).equals(patch)) throw new Error('wrong CRCs');
  return result;
}
