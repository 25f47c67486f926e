import { loadBuiltin } from '../../support/packages.js';
import { KiB } from '../../support/units.js';
import { Fault } from './fault.js';
import { SHORT, type Content, type Stream } from './stream.js';
import { allowFor, mayPause, spend } from './work.js';

const BLOCK = 64 * KiB;
const BLOCKS_HELD = 64;
const STREAMS_HELD = 4;

/** The part of a zlib stream that Node's own synchronous calls use. It offers no other way to inflate in steps. */
interface Engine {
  _handle: {
    writeSync(flush: number, input: Buffer, at: number, length: number, output: Buffer, outAt: number, room: number): void;
    onerror(message: string): void;
  };
  /** The room left in the output, and the bytes left in the input. */
  _writeState: Uint32Array;
  close(): void;
}

/** Those that hold memory, the latest last. */
const active: Inflated[] = [];

/** Inflated bytes of any size. The latest blocks are held, and an earlier one is reached by starting again. */
export class Inflated implements Content {
  fault: Fault | undefined;
  private total: { size: number; consumed: number } | undefined;
  private engine: Engine | undefined;
  private error: string | undefined;
  private taken = 0;
  private made = 0;
  private readonly blocks = new Map<number, Buffer>();

  constructor(
    private readonly input: Stream,
    readonly isRaw: boolean,
  ) {}

  get size(): number {
    return this.measure().size;
  }

  /** How many bytes of the input the stream takes up. */
  get consumed(): number {
    return this.measure().consumed;
  }

  read(target: Uint8Array, position: number): void {
    for (let done = 0; done < target.length; ) {
      const index = Math.floor((position + done) / BLOCK);
      if (!this.blocks.has(index) && this.made > index * BLOCK) this.release();
      while (!this.blocks.has(index)) {
        this.inflateBlock();
        if (this.made < position - BLOCK) mayPause();
      }
      const at = (position + done) % BLOCK;
      const part = this.blocks.get(index)!.subarray(at, at + target.length - done);
      if (part.length === 0) throw new Fault('the compressed data changed while it was read');
      target.set(part, done);
      done += part.length;
    }
  }

  private measure(): { size: number; consumed: number } {
    while (!this.total) {
      this.inflateBlock();
      mayPause(this.input.base + this.taken);
    }
    return this.total;
  }

  private release(): void {
    this.engine?.close();
    this.engine = this.error = undefined;
    this.taken = this.made = 0;
    this.blocks.clear();
  }

  private start(): Engine {
    const zlib = loadBuiltin('node:zlib');
    const engine = new (this.isRaw ? zlib.InflateRaw : zlib.Inflate)({ chunkSize: 64 }) as unknown as Engine;
    engine._handle.onerror = (message) => void (this.error = message);
    return engine;
  }

  /** A block that is being filled, since reading an input that is itself inflated may pause. */
  private partial: { bytes: Buffer; filled: number } | undefined;

  private inflateBlock(): void {
    if (active.at(-1) !== this) {
      if (active.includes(this)) active.splice(active.indexOf(this), 1);
      if (active.push(this) > STREAMS_HELD) active.shift()!.release();
    }
    if (!this.engine) this.partial = undefined;
    const engine = (this.engine ??= this.start());
    const block = (this.partial ??= { bytes: Buffer.allocUnsafe(BLOCK), filled: 0 });
    let isOver = false;
    while (block.filled < BLOCK && !isOver) {
      const left = this.input.size - this.taken;
      const input = this.input.view(this.taken, Math.min(SHORT, left));
      if (this.engine !== engine) throw new Fault('compressed data is nested too deeply');
      // Told that no more will come, zlib reports a stream that is cut.
      const flush = left === 0 ? loadBuiltin('node:zlib').constants.Z_FINISH : 0;
      engine._handle.writeSync(flush, input, 0, input.length, block.bytes, block.filled, BLOCK - block.filled);
      const [room, unread] = engine._writeState;
      if (this.error) break;
      this.taken += input.length - unread;
      block.filled = BLOCK - room;
      isOver = room > 0 && (unread > 0 || left === 0);
      spend(64);
    }
    this.partial = undefined;
    const index = Math.floor(this.made / BLOCK);
    const bytes = block.bytes.subarray(0, block.filled);
    this.blocks.set(index, block.filled < BLOCK / 4 ? Buffer.from(bytes) : bytes);
    this.blocks.delete(index - BLOCKS_HELD);
    this.made += block.filled;
    if (!this.total && this.input.pages.isFile) allowFor(block.filled);
    spend(block.filled >> 7);
    if (!isOver && !this.error) return;
    if (this.error) this.fault ??= this.input.cut ?? faultOf(this.error);
    this.total ??= { size: this.made, consumed: this.error ? this.input.size : this.taken };
  }
}

function faultOf(message: string): Fault {
  if (message === 'unexpected end of file') return new Fault('cut short: the compressed data does not end');
  return new Fault(`the compressed data is damaged: ${message}`);
}
