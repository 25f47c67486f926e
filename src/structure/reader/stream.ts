import { readRange, type ByteSource, type Range } from '../../bytes/source.js';
import { KiB, MiB, plural, roughSize } from '../../support/units.js';
import { narrow, type Integer } from '../language/integers.js';
import { Fault } from './fault.js';
import { mayPause, spend } from './work.js';

const PAGE = 32 * KiB;
const PAGES = 8;
/** The most bytes that one value may hold in memory. */
export const LARGEST_VALUE = 16 * MiB;
const MOST_SEARCHES = 64;

/** The file, or what a `process` makes of a part of it. Its size may take long to find. */
export interface Content extends ByteSource {
  /** Why it ends early. Known once the size is. */
  readonly fault?: Fault;
  /** For bytes that are joined from parts of the file: where some of them lie there. */
  rangesInFile?(from: number, to: number): Range[];
}

/** A few pages of some content. */
export class Pages {
  /** The page that `load` last chose. It is reused, so no value may point into it. */
  bytes: Buffer = Buffer.alloc(0);
  private from = 0;
  private readonly held: { from: number; bytes: Buffer }[] = [];
  /** How far each long search has got. */
  readonly searches = new Map<string, number>();

  constructor(
    readonly content: Content,
    readonly isFile: boolean,
  ) {}

  /** Where in `bytes` a short range lies. */
  load(position: number, length: number): number {
    const at = position - this.from;
    if (at >= 0 && at + length <= this.bytes.length) return at;
    const found = this.held.findIndex(
      ({ from, bytes }) => position >= from && position + length <= from + bytes.length,
    );
    const page = found >= 0 ? this.held.splice(found, 1)[0] : this.read(position);
    this.held.push(page);
    ({ from: this.from, bytes: this.bytes } = page);
    return position - this.from;
  }

  private read(position: number): { from: number; bytes: Buffer } {
    const from = position - (position % (4 * KiB));
    const length = Math.min(PAGE, this.content.size - from);
    const spare = this.held.length >= PAGES ? this.held.shift()!.bytes : undefined;
    const bytes = spare?.length === length ? spare : Buffer.allocUnsafe(length);
    spend(16);
    this.content.read(bytes, from);
    return { from, bytes };
  }
}

/** The longest range that `load` takes. */
export const SHORT = 16 * KiB;

/** A window on some content. It has no position: each type and array keeps its own, in which a bit is 1/8. */
export class Stream {
  constructor(
    readonly pages: Pages,
    readonly base: number,
    private length: number | undefined,
    /** Set if the field asked for more bytes than there were. */
    readonly cut?: Fault,
  ) {}

  static of(content: Content, isFile = false): Stream {
    return new Stream(new Pages(content, isFile), 0, undefined);
  }

  get size(): number {
    return (this.length ??= this.pages.content.size);
  }

  slice(from: number, size: number, cut?: Fault): Stream {
    return new Stream(this.pages, this.base + from, size, cut);
  }

  /** The fault of reading past the end. Where the stream itself was cut, that is the one cause. */
  shortage(position: number, wanted: Integer): Fault {
    if (this.cut) return this.cut;
    const left = Math.floor(this.size - position);
    if (left < 0) return new Fault(`cut short: it starts ${plural(-left, 'byte')} past the end`);
    const needs = typeof wanted === 'number' ? plural(Math.ceil(wanted), 'byte') : `${wanted} bytes`;
    return new Fault(`cut short: it needs ${needs}, with ${left === 0 ? 'none' : plural(left, 'byte')} left`);
  }

  /** The position that a pointer gives, if something can start there. */
  checkedPosition(position: Integer): number {
    if (position < 0) throw new Fault(`its position, ${position}, is negative`);
    if (position > this.size)
      throw this.cut ?? new Fault(`its position, ${position}, is past the end, which is at ${this.size}`);
    return Number(position);
  }

  /** Where in `pages.bytes` a short range lies. */
  load(position: number, length: number): number {
    if (position + length > this.size) throw this.shortage(position, length);
    return this.pages.load(this.base + position, length);
  }

  /** A short range, valid only until the next read. */
  view(position: number, length: number): Buffer {
    const at = this.load(position, length);
    return this.pages.bytes.subarray(at, at + length);
  }

  read(target: Uint8Array, position: number): void {
    this.pages.content.read(target, this.base + position);
  }

  copy(position: number, length: number): Buffer {
    if (length <= SHORT) return Buffer.from(this.view(position, length));
    if (length > LARGEST_VALUE) throw new Fault(`${roughSize(length)} is too much to use as a value`);
    spend(length / 64);
    return readRange(this, position, position + length);
  }

  integer(position: number, size: number, isSigned: boolean, isLittle: boolean): Integer {
    const at = this.load(position, size);
    const { bytes } = this.pages;
    if (size === 8) {
      const value = isLittle ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at);
      return narrow(isSigned ? BigInt.asIntN(64, value) : value);
    }
    let value = 0;
    if (isLittle) for (let i = size - 1; i >= 0; i--) value = (value << 8) | bytes[at + i];
    else for (let i = 0; i < size; i++) value = (value << 8) | bytes[at + i];
    return isSigned ? (value << (32 - 8 * size)) >> (32 - 8 * size) : value >>> 0;
  }

  float(position: number, size: number, isLittle: boolean): number {
    const bytes = this.view(position, size);
    if (size === 4) return isLittle ? bytes.readFloatLE() : bytes.readFloatBE();
    return isLittle ? bytes.readDoubleLE() : bytes.readDoubleBE();
  }

  bits(position: number, count: number, isLittle: boolean): Integer {
    const first = Math.floor(position);
    const skipped = (position - first) * 8;
    const size = (skipped + count + 7) >> 3;
    const at = this.load(first, size);
    const { bytes } = this.pages;
    const shift = isLittle ? skipped : size * 8 - skipped - count;
    if (size <= 3) {
      let value = 0;
      for (let i = 0; i < size; i++) value = (value << 8) | bytes[at + (isLittle ? size - 1 - i : i)];
      return (value >> shift) & ((1 << count) - 1);
    }
    let value = 0n;
    for (let i = 0; i < size; i++) value = (value << 8n) | BigInt(bytes[at + (isLittle ? size - 1 - i : i)]);
    return narrow(BigInt.asUintN(count, value >> BigInt(shift)));
  }

  /** The first position from `from` on, or the last, at which `needle` lies; else -1. */
  find(needle: Needle, from: number, isBackwards = false): number {
    const { searches } = this.pages;
    const length = this.size - from;
    let key: string | undefined;
    for (let done = 0; done + needle.length <= length;) {
      const size = Math.min(done === 0 ? KiB + needle.length : SHORT, length - done);
      const at = isBackwards ? this.size - done - size : from + done;
      const found = needle.findIn(this.view(at, size));
      spend(1 + (size >> 7));
      if (found >= 0) return at + found;
      if (done + size >= length) break;
      // The next block overlaps this one, and starts on a whole unit of wide text.
      done += size - needle.length + 1;
      done += (needle.step - (done % needle.step)) % needle.step;
      key ??= `${needle.name} ${isBackwards} ${this.base + from} ${length}`;
      done = Math.max(done, searches.get(key) ?? 0);
      if (searches.size >= MOST_SEARCHES) searches.delete(searches.keys().next().value!);
      searches.set(key, done);
      mayPause(this.base + at);
    }
    return -1;
  }
}

/** What a stream is searched for. */
export interface Needle {
  readonly name: string;
  /** At most a KiB. */
  readonly length: number;
  /** It lies only at multiples of this. */
  readonly step: number;
  findIn(bytes: Buffer): number;
}

export function needleOf(wanted: Buffer, step = 1, isBackwards = false): Needle {
  if (wanted.length === 0 || wanted.length > KiB) throw new Fault('a search takes from 1 to 1,024 bytes');
  return {
    name: `${wanted.toString('hex')}/${step}`,
    length: wanted.length,
    step,
    findIn(bytes) {
      if (isBackwards) return bytes.lastIndexOf(wanted);
      let at = bytes.indexOf(wanted.length === 1 ? wanted[0] : wanted);
      while (at > 0 && at % step !== 0) at = bytes.indexOf(wanted, at + 1);
      return at;
    },
  };
}
