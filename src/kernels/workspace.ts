import { PADDING } from './constants.js';
import { HexvError } from '../support/errors.js';
import { readBundled } from '../support/packages.js';
import { KiB } from '../support/units.js';

/** The SIMD loops. assembly/ says what each does. */
export interface Kernels {
  findMasked(from: number, to: number, pattern: number, mask: number, length: number, probes: number): number;
  countByte(from: number, to: number, byte: number): number;
  commonLength(a: number, b: number, length: number): number;
  encodeHex(from: number, to: number, out: number, isUpper: boolean): void;
  encodeBase64(from: number, to: number, out: number): void;
  decodeHex(from: number, to: number, out: number): number;
  readRows(from: number, to: number, out: number, shape: number, address: number): number;
  lastRowCount(): number;
  lastWritten(): number;
  lastRunStart(): number;
  linkAt(links: number, mask: number, prefix: number, codePoint: number): number;
  classifyBytes(
    from: number,
    to: number,
    leads: number,
    nul: number,
    space: number,
    ascii: number,
    control: number,
    invalid: number,
  ): void;
  segmentUtf8(from: number, to: number, leads: number, starts: number, links: number, mask: number): number;
  lastMissedPrefix(): number;
  lastMissedCodePoint(): number;
  measureLines(
    from: number,
    to: number,
    out: number,
    column: number,
    tabSize: number,
    links: number,
    mask: number,
  ): number;
  lastLineCount(): number;
  lastColumn(): number;
  lastStopWasMiss(): boolean;
  formatGrid(
    from: number,
    starts: number,
    count: number,
    columns: number,
    out: number,
    firstOffset: number,
    offsetDigits: number,
    gaps: number,
    pairs: number,
    symbols: number,
    changes: number,
  ): number;
  formatRows(
    from: number,
    count: number,
    columns: number,
    out: number,
    firstOffset: number,
    offsetDigits: number,
    plan: number,
    width: number,
    isUpper: boolean,
  ): void;
}

/** Buffers that the kernels can reach. The `byteOffset` of each is its address. */
export type Workspace<Name extends string> = Readonly<Record<Name, Buffer>> & { readonly kernels: Kernels };

// Node's types leave WebAssembly to the browser's.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Memory: new (limits: { initial: number }) => { readonly buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { readonly exports: Kernels };
};

const PAGE = 64 * KiB;

let compiled: object | undefined;

function memoryOf(size: number): { readonly buffer: ArrayBuffer } {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil(size / PAGE) });
  } catch (cause) {
    const advice = 'under ulimit -v, set NODE_OPTIONS=--disable-wasm-trap-handler';
    throw new HexvError(`cannot reserve memory for WebAssembly; ${advice}`, { cause });
  }
}

/** Makes a buffer of each size, in a new memory with its own instance of the kernels. */
export function workspace<Name extends string>(sizes: Record<Name, number>): Workspace<Name> {
  let end = PADDING;
  const places = Object.entries<number>(sizes).map(([name, size]) => {
    const start = end;
    end += Math.ceil(size / PADDING + 1) * PADDING;
    return { name, start, size };
  });
  const memory = memoryOf(end);
  compiled ??= new WebAssembly.Module(readBundled('kernels.wasm'));
  const buffers = places.map(({ name, start, size }) => [name, Buffer.from(memory.buffer, start, size)]);
  const kernels = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
  return { ...(Object.fromEntries(buffers) as Record<Name, Buffer>), kernels };
}
