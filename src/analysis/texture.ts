import { CODE_POINT_MASK, INVALID, lengthOf, type Encoding } from '../text/encoding.js';

/** What a stretch of a file looks like: one byte over and over, text, code or tables, or compressed data. */
export interface Texture {
  readonly kind: 'blank' | 'text' | 'binary' | 'random';
  /** Bits for each byte, 0 to 8. */
  readonly entropy: number;
}

function textShare(bytes: Uint8Array, encoding: Encoding): number {
  let readable = 0;
  for (let index = 0; index < bytes.length;) {
    const character = encoding.decode(bytes, index, bytes.length);
    const codePoint = character & CODE_POINT_MASK;
    const isControl =
      codePoint < 9 || (codePoint > 13 && codePoint < 0x20) || (codePoint >= 0x7f && codePoint < 0xa0);
    if (codePoint !== INVALID && !isControl) readable += lengthOf(character);
    index += lengthOf(character);
  }
  return readable / bytes.length;
}

export function textureOf(bytes: Uint8Array, encoding: Encoding): Texture {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const entropy = counts.reduce(
    (sum, count) => (count ? sum - (count / bytes.length) * Math.log2(count / bytes.length) : sum),
    0,
  );
  if (Math.max(...counts) >= 0.95 * bytes.length) return { kind: 'blank', entropy };
  if (entropy > 7.4) return { kind: 'random', entropy };
  return { kind: textShare(bytes, encoding) >= 0.9 ? 'text' : 'binary', entropy };
}

/** The commonest kind among several stretches, with its mean entropy. */
export function prevailing(textures: readonly Texture[]): Texture | undefined {
  const groups = [...new Set(textures.map(({ kind }) => kind))].map((kind) =>
    textures.filter((other) => other.kind === kind),
  );
  const [most] = groups.sort((a, b) => b.length - a.length);
  return (
    most && { kind: most[0].kind, entropy: most.reduce((sum, { entropy }) => sum + entropy, 0) / most.length }
  );
}
