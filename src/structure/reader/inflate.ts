import { KiB } from '../../support/units.js';
import { Undecodable, type Decoder } from '../decoders/decoder.js';
import { Fault } from './fault.js';
import type { Content, Stream } from './stream.js';
import { allowFor, mayPause, spend } from './work.js';

const BLOCK = 64 * KiB;
const BLOCKS_HELD = 64;
const STREAMS_HELD = 4;

/** Those that hold memory, the latest last. */
const active: Inflated[] = [];

/** Blocks to use again. Left to the collector, tens of megabytes of them would pile up. */
const spare: Buffer[] = [];

function giveBack(block: Buffer | undefined): void {
  if (block?.length === BLOCK) spare.push(block);
}

/** Inflated bytes of any size. The latest blocks are held, and an earlier one is reached by starting again. */
export class Inflated implements Content {
  fault: Fault | undefined;
  private total: { size: number; consumed: number } | undefined;
  private decoder: Decoder | undefined;
  private error: Fault | undefined;
  private made = 0;
  private readonly blocks = new Map<number, Buffer>();

  constructor(
    private readonly input: Stream,
    private readonly start: (input: Stream) => Decoder,
  ) {}

  get size(): number {
    return this.measure().size;
  }

  /** How many bytes of the input the stream takes up. */
  get consumed(): number {
    return this.measure().consumed;
  }

  read(target: Uint8Array, position: number): void {
    for (let done = 0; done < target.length;) {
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
      mayPause(this.input.base + (this.decoder?.taken ?? 0));
    }
    return this.total;
  }

  private release(): void {
    this.decoder?.close();
    this.decoder = this.error = undefined;
    this.made = 0;
    this.blocks.forEach(giveBack);
    this.blocks.clear();
  }

  /** A block that is being filled, since reading an input that is itself inflated may pause. */
  private partial: { bytes: Buffer; filled: number } | undefined;

  private inflateBlock(): void {
    if (active.at(-1) !== this) {
      if (active.includes(this)) active.splice(active.indexOf(this), 1);
      if (active.push(this) > STREAMS_HELD) active.shift()!.release();
    }
    if (!this.decoder) this.partial = undefined;
    const decoder = (this.decoder ??= this.start(this.input));
    const block = (this.partial ??= { bytes: spare.pop() ?? Buffer.allocUnsafe(BLOCK), filled: 0 });
    try {
      while (block.filled < BLOCK && !decoder.isOver && !this.error) {
        block.filled += decoder.step(block.bytes, block.filled);
        if (this.decoder !== decoder) throw new Fault('compressed data is nested too deeply');
        spend(64);
      }
    } catch (error) {
      if (!(error instanceof Undecodable)) throw error;
      this.error = error;
    }
    this.partial = undefined;
    const index = Math.floor(this.made / BLOCK);
    const isFull = block.filled === BLOCK;
    this.blocks.set(index, isFull ? block.bytes : Buffer.from(block.bytes.subarray(0, block.filled)));
    if (!isFull) giveBack(block.bytes);
    giveBack(this.blocks.get(index - BLOCKS_HELD));
    this.blocks.delete(index - BLOCKS_HELD);
    this.made += block.filled;
    const { isFile, content } = this.input.pages;
    if (!this.total && (isFile || content.rangesInFile)) allowFor(block.filled);
    spend(block.filled >> 7);
    if (!decoder.isOver && !this.error) return;
    if (this.error) this.fault ??= this.input.cut ?? this.error;
    this.total ??= { size: this.made, consumed: this.error ? this.input.size : decoder.taken };
  }
}
