import { MiB, roughSize } from '../../support/units.js';
import type { Stream } from '../reader/stream.js';
import { damaged, Undecodable, unended, type Decoder } from './decoder.js';

/** As much as xz and zstd themselves use at any of their levels. */
const LARGEST_WINDOW = 128 * MiB;
const SHORT_MATCH = 32;

/** A decoder that works a block at a time, and whose matches repeat earlier output. */
export abstract class WindowDecoder implements Decoder {
  taken = 0;
  /** The latest output, up to `end`. */
  protected window = new Uint8Array(0);
  protected end = 0;
  /** Where in the window the data starts that matches may reach. Negative once that has slid out. */
  protected origin = 0;
  protected windowSize = 0;
  private given = 0;
  private isDecoded = false;

  constructor(protected readonly input: Stream) {}

  /** Adds a block to the window, and says whether it was the last. */
  protected abstract decodeBlock(): boolean;

  get isOver(): boolean {
    return this.isDecoded && this.given === this.end;
  }

  step(output: Buffer, at: number): number {
    if (this.given === this.end) this.isDecoded = this.decodeBlock();
    const count = Math.min(output.length - at, this.end - this.given);
    output.set(this.window.subarray(this.given, (this.given += count)), at);
    if (this.isOver) this.close();
    return count;
  }

  close(): void {
    this.window = new Uint8Array(0);
  }

  /** Some of the input that has not been taken yet. */
  protected peek(skip: number, length: number): Buffer {
    if (this.taken + skip + length > this.input.size) throw unended();
    return this.input.copy(this.taken + skip, length);
  }

  /** Makes room for a block. The window grows with the output, whatever size the header asks for. */
  protected reserve(count: number): void {
    const { window, end } = this;
    if (end + count <= window.length) return;
    const reach = Math.min(this.windowSize, LARGEST_WINDOW);
    const kept = Math.min(end, reach);
    const size = Math.min(4 * (end + count), Math.ceil(1.25 * reach) + 2 * MiB);
    if (size <= window.length) window.copyWithin(0, end - kept, end);
    else (this.window = new Uint8Array(size)).set(window.subarray(end - kept, end));
    this.origin -= end - kept;
    this.given = this.end = kept;
  }

  protected append(bytes: Uint8Array): void {
    this.window.set(bytes, this.end);
    this.end += bytes.length;
  }

  protected repeat(distance: number, length: number): void {
    const { window } = this;
    let { end } = this;
    if (distance < 1 || distance > end - this.origin || distance > this.windowSize)
      throw damaged('a match lies before its start');
    if (distance > end)
      throw new Undecodable(`the compressed data needs a window of more than ${roughSize(LARGEST_WINDOW)}`);
    const stop = (this.end += length);
    if (length > SHORT_MATCH && distance >= length) window.copyWithin(end, end - distance, stop - distance);
    else for (; end < stop; end++) window[end] = window[end - distance];
  }
}
