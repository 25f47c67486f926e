import { loadBuiltin, loadPackage } from '../../support/packages.js';
import { digestOf, type Algorithm, type Checksum, type Scanner } from './algorithm.js';

/** A CRC, by the parameters that the RevEng catalogue uses. */
export interface CrcModel {
  readonly width: number;
  readonly poly: bigint;
  readonly init: bigint;
  readonly refin: boolean;
  readonly refout: boolean;
  readonly xorout: bigint;
}

function reflect(value: number, width: number): number {
  let result = 0;
  for (let bit = 0; bit < width; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result;
}

function swapBytes(value: number): number {
  return (value << 24) | ((value & 0xff00) << 8) | ((value >>> 8) & 0xff00) | (value >>> 24);
}

/** Eight bytes at a time, with a table for each. */
function advance(tables: Int32Array, state: number, bytes: Uint8Array): number {
  let i = 0;
  for (const end = bytes.length - 7; i < end; i += 8) {
    state =
      tables[1792 + ((state ^ bytes[i]) & 0xff)] ^
      tables[1536 + (((state >>> 8) ^ bytes[i + 1]) & 0xff)] ^
      tables[1280 + (((state >>> 16) ^ bytes[i + 2]) & 0xff)] ^
      tables[1024 + ((state >>> 24) ^ bytes[i + 3])] ^
      tables[768 + bytes[i + 4]] ^
      tables[512 + bytes[i + 5]] ^
      tables[256 + bytes[i + 6]] ^
      tables[bytes[i + 7]];
  }
  for (; i < bytes.length; i++) state = tables[(state ^ bytes[i]) & 0xff] ^ (state >>> 8);
  return state;
}

/**
 * A CRC of up to 32 bits. Its register always shifts right by a byte, so that one loop serves all models: it is
 * kept reflected or, for a model that is not, with its bytes swapped.
 */
class NarrowCrc {
  readonly tables = new Int32Array(8 * 256);
  readonly initial: number;

  constructor(private readonly model: CrcModel) {
    const { tables } = this;
    const { width, refin } = model;
    const poly = reflect(Number(model.poly), width);
    for (let byte = 0; byte < 256; byte++) {
      let entry = refin ? byte : reflect(byte, 8);
      for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? poly : 0);
      tables[byte] = refin ? entry : swapBytes(reflect(entry, 32));
    }
    for (let i = 256; i < tables.length; i++)
      tables[i] = tables[tables[i - 256] & 0xff] ^ (tables[i - 256] >>> 8);
    this.initial = this.stateOf(Number(model.init));
  }

  create(): Checksum {
    const { width, refin, refout, xorout } = this.model;
    let state = this.initial;
    return {
      update: (bytes) => void (state = advance(this.tables, state, bytes)),
      digest() {
        const register = refin ? reflect(state, width) : swapBytes(state) >>> (32 - width);
        return digestOf(
          ((refout ? reflect(register, width) : register) ^ Number(xorout)) >>> 0,
          Math.ceil(width / 8),
        );
      },
    };
  }

  scanner(value: number, backwards: boolean): Scanner {
    const { tables, initial } = this;
    const { width, refout, xorout } = this.model;
    const register = value ^ Number(xorout);
    const final = this.stateOf(refout ? reflect(register, width) : register);
    let reached = backwards ? final : initial;
    if (!backwards) {
      return (bytes, onMatch) => {
        let state = reached;
        for (let i = 0; i < bytes.length; i++) {
          state = tables[(state ^ bytes[i]) & 0xff] ^ (state >>> 8);
          if (state === final) onMatch(i + 1);
        }
        reached = state;
      };
    }
    // The register's top byte tells which entry was used last, so a step can be taken back.
    const entryOf = new Uint8Array(256);
    for (let entry = 0; entry < 256; entry++) entryOf[tables[entry] >>> (width - 8)] = entry;
    return (bytes, onMatch) => {
      let state = reached;
      for (let i = bytes.length - 1; i >= 0; i--) {
        const entry = entryOf[state >>> (width - 8)];
        state = ((state ^ tables[entry]) << 8) | (entry ^ bytes[i]);
        if (state === initial) onMatch(bytes.length - i);
      }
      reached = state;
    };
  }

  private stateOf(register: number): number {
    const { width, refin } = this.model;
    return refin ? reflect(register, width) : swapBytes(register << (32 - width));
  }
}

/** As `advance`, for a register in two halves. Each table has the low and the high half of an entry side by side. */
function advanceHalves(tables: Int32Array, state: Int32Array, bytes: Uint8Array): void {
  let [low, high, i] = [state[0], state[1], 0];
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (const end = bytes.length - 7; i < end; i += 8) {
    const first = low ^ words.getInt32(i, true);
    const second = high ^ words.getInt32(i + 4, true);
    low = high = 0;
    for (let byte = 0; byte < 4; byte++) {
      const a = (7 - byte) * 512 + 2 * ((first >>> (8 * byte)) & 0xff);
      const b = (3 - byte) * 512 + 2 * ((second >>> (8 * byte)) & 0xff);
      low ^= tables[a] ^ tables[b];
      high ^= tables[a + 1] ^ tables[b + 1];
    }
  }
  for (; i < bytes.length; i++) {
    const entry = 2 * ((low ^ bytes[i]) & 0xff);
    low = tables[entry] ^ (low >>> 8) ^ (high << 24);
    high = tables[entry + 1] ^ (high >>> 8);
  }
  state.set([low, high]);
}

const halvesOf = (value: bigint): number[] => [Number(value & 0xffffffffn), Number(value >> 32n)];

function reflectWide(value: bigint, width: number): bigint {
  const [low, high] = halvesOf(value).map((half) => BigInt(reflect(half, 32) >>> 0));
  return ((low << 32n) | high) >> BigInt(64 - width);
}

function swapWide(value: bigint): bigint {
  const [low, high] = halvesOf(value).map((half) => BigInt(swapBytes(half) >>> 0));
  return (low << 32n) | high;
}

/** A CRC of 33 to 64 bits, with its register kept as in `NarrowCrc`. */
class WideCrc {
  private readonly tables = new Int32Array(8 * 512);

  constructor(private readonly model: CrcModel) {
    const { tables } = this;
    const poly = reflectWide(model.poly, model.width);
    for (let byte = 0; byte < 256; byte++) {
      let entry = BigInt(model.refin ? byte : reflect(byte, 8));
      for (let bit = 0; bit < 8; bit++) entry = (entry >> 1n) ^ (entry & 1n ? poly : 0n);
      tables.set(halvesOf(model.refin ? entry : swapWide(reflectWide(entry, 64))), 2 * byte);
    }
    const zero = new Uint8Array(1);
    for (let i = 512; i < tables.length; i += 2) {
      tables.copyWithin(i, i - 512, i - 510);
      advanceHalves(tables, tables.subarray(i), zero);
    }
  }

  create(): Checksum {
    const { width, init, refin, refout, xorout } = this.model;
    const spare = BigInt(64 - width);
    const state = Int32Array.from(halvesOf(refin ? reflectWide(init, width) : swapWide(init << spare)));
    return {
      update: (bytes) => advanceHalves(this.tables, state, bytes),
      digest() {
        const kept = (BigInt(state[1] >>> 0) << 32n) | BigInt(state[0] >>> 0);
        const register = refin ? reflectWide(kept, width) : swapWide(kept) >> spare;
        const bytes = Buffer.allocUnsafe(8);
        bytes.writeBigUInt64BE((refout ? reflectWide(register, width) : register) ^ xorout);
        return bytes.subarray(-Math.ceil(width / 8));
      },
    };
  }
}

/** Past 64 bits, which only CRC-82/DARC is in the catalogue, speed matters little. */
function widestCrc(model: CrcModel): Checksum {
  const count = Math.ceil(model.width / 32);
  const words = (value: bigint): number[] =>
    Array.from({ length: count }, (_, i) =>
      Number(BigInt.asUintN(32, value >> BigInt(32 * (count - 1 - i)))),
    );
  const parameters = {
    ...model,
    poly: words(model.poly),
    init: words(model.init),
    xorout: words(model.xorout),
  };
  const crc = loadPackage('js-crc').createModel(parameters).create();
  return {
    update: (bytes) => void crc.update(bytes),
    digest: () => Buffer.from(crc.hex().padStart(2 * Math.ceil(model.width / 8), '0'), 'hex'),
  };
}

/** The parameters, as the catalogue writes them and as `findAlgorithm` reads them. */
export function describeCrc({ width, poly, init, refin, refout, xorout }: CrcModel): string {
  const hex = (value: bigint): string => `0x${value.toString(16).padStart(Math.ceil(width / 4), '0')}`;
  return `width=${width} poly=${hex(poly)} init=${hex(init)} refin=${refin} refout=${refout} xorout=${hex(xorout)}`;
}

export function crcAlgorithm(name: string, model: CrcModel, aliases?: readonly string[]): Algorithm {
  const facts = { name, aliases, bits: model.width, description: describeCrc(model) };
  if (model.width > 64) return { ...facts, create: () => widestCrc(model) };
  let wide: WideCrc | undefined;
  if (model.width > 32) return { ...facts, create: () => (wide ??= new WideCrc(model)).create() };
  let made: NarrowCrc | undefined;
  const crc = (): NarrowCrc => (made ??= new NarrowCrc(model));
  const isReversible = model.width % 8 === 0 && model.poly % 2n === 1n;
  return {
    ...facts,
    create: () => crc().create(),
    scanner: isReversible ? (value, backwards) => crc().scanner(value, backwards) : undefined,
  };
}

/** The usual CRC-32 by zlib, which is faster still. Node has it from 20.15. */
export function withZlib(algorithm: Algorithm): Algorithm {
  const create = (): Checksum => {
    const { crc32 } = loadBuiltin('node:zlib');
    if (!crc32) return algorithm.create();
    let crc = 0;
    return {
      // zlib starts afresh when it is given no memory, as an empty block may have.
      update: (bytes) => void (crc = bytes.length > 0 ? crc32(bytes, crc) : crc),
      digest: () => digestOf(crc, 4),
    };
  };
  return { ...algorithm, create };
}
