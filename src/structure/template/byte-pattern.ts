import { HexvError } from '../../support/errors.js';
import type { Needle } from '../reader/stream.js';

const LONGEST = 256;

/** Hex bytes, `??` and sets such as `[01-cf d8]`, for `-hexv-detect` and `-hexv-until`. */
export class BytePattern implements Needle {
  readonly step = 1;
  readonly length: number;
  /** For each place, the one byte that fits or a table of those that do. */
  private readonly places: (number | Uint8Array)[];

  constructor(readonly name: string) {
    const isValid = /^(\s*([\da-f]{2}|\?\?|\[(\s*[\da-f]{2}(-[\da-f]{2})?)+\s*\]))+\s*$/i.test(name);
    if (!isValid)
      throw new HexvError(`"${name}" is not a pattern of hex bytes, ?? and sets such as [01-cf d8]`);
    this.places = name.match(/\[.*?\]|\S\S/gs)!.map((part) => {
      if (part === '??') return new Uint8Array(256).fill(1);
      if (part[0] !== '[') return parseInt(part, 16);
      const table = new Uint8Array(256);
      for (const [, from, to = from] of part.matchAll(/(\w\w)(?:-(\w\w))?/g))
        table.fill(1, parseInt(from, 16), parseInt(to, 16) + 1);
      return table;
    });
    this.length = this.places.length;
    if (this.length > LONGEST) throw new HexvError(`a pattern may have ${LONGEST} bytes at most`);
  }

  get fixedBytes(): number {
    return this.places.filter((place) => typeof place === 'number').length;
  }

  isAt(bytes: Uint8Array, at: number): boolean {
    return (
      at + this.length <= bytes.length &&
      this.places.every((place, i) =>
        typeof place === 'number' ? place === bytes[at + i] : place[bytes[at + i]],
      )
    );
  }

  findIn(bytes: Buffer): number {
    const [first] = this.places;
    for (let at = 0; at < bytes.length; at++) {
      if (typeof first === 'number' && (at = bytes.indexOf(first, at)) < 0) break;
      if (this.isAt(bytes, at)) return at;
    }
    return -1;
  }
}
