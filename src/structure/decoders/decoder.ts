import { Fault } from '../reader/fault.js';

/** Expands compressed bytes from their start. Reading its input may pause, so it reads before it changes. */
export interface Decoder {
  readonly isOver: boolean;
  /** How many bytes of the input it has used. */
  readonly taken: number;
  /** Makes some more bytes, perhaps none, and says how many. It throws `Undecodable` if it cannot. */
  step(output: Buffer, at: number): number;
  close(): void;
}

export class Undecodable extends Fault {}

export const damaged = (why: string): Undecodable =>
  new Undecodable(`the compressed data is damaged: ${why}`);
export const unended = (): Undecodable => new Undecodable('cut short: the compressed data does not end');
