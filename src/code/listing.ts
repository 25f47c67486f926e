import type { Range } from '../bytes/source.js';
import { binarySearch, KiB, roundDown } from '../support/units.js';
import type { Instruction, InstructionSet, Preceding } from './instruction-set.js';
import type { Program, Run } from './program.js';
import { instructionSet } from './sets/index.js';

type Decoder = Pick<InstructionSet, 'unit' | 'longest' | 'lookBehind' | 'sizeOf' | 'decode'>;

const DATA: Decoder = { unit: 4, longest: 4, lookBehind: 0, sizeOf: () => 4, decode: () => undefined };

/** How far back to look for a sure boundary, one after the other. */
const LOOK_BACKS = [48, 256, KiB, 4 * KiB];
/** In a long repeat no boundary is sure. Sweeps then start at multiples of this, which all small periods divide. */
const FALLBACK_STEP = 5040;
const BLOCK = 64 * KiB;
const MOST_REMEMBERED = 2000;

const decoderOf = ({ architecture }: Run): Decoder => (architecture ? instructionSet(architecture) : DATA);

function dataText(bytes: Buffer, isBigEndian = false): { mnemonic: string; operands: string } {
  if (bytes.length !== 4)
    return { mnemonic: '.byte', operands: bytes.toString('hex').replace(/../g, ', 0x$&').slice(2) };
  const word = isBigEndian ? bytes.readUInt32BE() : bytes.readUInt32LE();
  return { mnemonic: '.word', operands: `0x${word.toString(16).padStart(8, '0')}` };
}

/**
 * A program's instructions, as a sweep from the start of each run gives them. Any one can be had without
 * that sweep, so the cost does not grow with the program.
 */
export class Listing {
  private readonly remembered = new Map<number, Instruction>();
  /** Consecutive boundaries within one run, as the latest sweep found them. */
  private boundaries: number[] = [];

  constructor(readonly program: Program) {}

  /** Every instruction that starts in a range, taking the first to start at `from`. Gaps are passed over. */
  *within({ from, to }: Range): Generator<Instruction> {
    const { program } = this;
    for (const stretch of program.image.map.within({ from, to })) {
      const end = stretch.address + stretch.size;
      for (let address = stretch.address; address < end;) {
        const run = program.runAt(address) as Run;
        const decoder = decoderOf(run);
        let preceding = this.preceding(address);
        while (address < Math.min(end, run.to)) {
          const [start, last] = [address, Math.min(end, run.to, address + BLOCK)];
          const block = program.read(start, Math.min(run.to, last + decoder.longest));
          while (address < last) {
            const instruction = this.decode(run, block.subarray(address - start), address, preceding);
            yield instruction;
            address += instruction.size;
            if (decoder.lookBehind > 0)
              preceding = [...preceding, instruction.bytes].slice(-decoder.lookBehind);
          }
        }
      }
    }
  }

  /** The instruction that holds an address; undefined in a gap. */
  at(address: number): Instruction | undefined {
    const known = this.remembered.get(address);
    const run = known ? undefined : this.program.runAt(address);
    return run ? this.startingAt(run, this.startOf(run, address)) : known;
  }

  after({ address, size }: Instruction): Instruction | undefined {
    const { map } = this.program.image;
    const offset = map.offsetFrom(address + size);
    if (offset >= map.size) return undefined;
    const start = map.addressOf(offset);
    return this.remembered.get(start) ?? this.startingAt(this.program.runAt(start) as Run, start);
  }

  before({ address }: Instruction): Instruction | undefined {
    const { map } = this.program.image;
    const offset = map.offsetFrom(address);
    return offset > 0 ? this.at(map.addressOf(offset - 1)) : undefined;
  }

  /** The instructions that can change the meaning of the one at an address. A label between them does not stop that. */
  preceding(address: number, own = this.program.runAt(address) as Run): Preceding {
    const { program } = this;
    const found: Buffer[] = [];
    while (found.length < decoderOf(own).lookBehind) {
      const run = program.runAt(address - 1);
      if (!run || run.architecture !== own.architecture) break;
      const start = this.startOf(run, address - 1);
      found.unshift(program.read(start, address));
      address = start;
    }
    return found;
  }

  private startingAt(run: Run, start: number): Instruction {
    const known = this.remembered.get(start);
    if (known) return known;
    const bytes = this.program.read(start, Math.min(run.to, start + decoderOf(run).longest));
    const instruction = this.decode(run, bytes, start, this.preceding(start, run));
    if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
    this.remembered.set(start, instruction);
    return instruction;
  }

  private decode(run: Run, rest: Buffer, address: number, preceding: Preceding): Instruction {
    const decoder = decoderOf(run);
    const decoded = decoder.decode(rest, address, preceding);
    const size = decoded?.size ?? Math.min(decoder.sizeOf(rest), rest.length);
    const bytes = rest.subarray(0, size);
    const { mnemonic, operands } =
      decoded ??
      (decoder === DATA
        ? dataText(bytes, this.program.image.processor?.isBigEndian)
        : { mnemonic: '(invalid)', operands: '' });
    const kind = decoded ? 'code' : decoder === DATA ? 'data' : 'invalid';
    return {
      address,
      size,
      bytes,
      kind,
      mnemonic,
      operands,
      target: decoded?.target,
      reference: decoded?.reference,
    };
  }

  private startOf(run: Run, address: number): number {
    const decoder = decoderOf(run);
    if (decoder.unit === decoder.longest) return run.from + roundDown(address - run.from, decoder.unit);
    const [first, reached] = [this.boundaries[0], this.boundaries.at(-1) as number];
    const canGoOn = first >= run.from && first <= address && address < reached + LOOK_BACKS[0];
    if (!canGoOn || this.boundaries.length > BLOCK) this.boundaries = [this.sureBoundary(run, address)];

    const { boundaries } = this;
    const start = boundaries.at(-1) as number;
    if (start <= address) {
      const bytes = this.program.read(start, Math.min(run.to, address + decoder.longest));
      for (let at = start; at <= address;)
        boundaries.push((at += decoder.sizeOf(bytes.subarray(at - start))));
    }
    return boundaries[binarySearch(boundaries.length, (index) => boundaries[index] <= address) - 1];
  }

  /**
   * A boundary at or before an address. The true sweep passes through one of any `longest` addresses in a
   * row, so where the sweeps from all of those have met, they are on it.
   */
  private sureBoundary(run: Run, address: number): number {
    const decoder = decoderOf(run);
    for (const lookBack of LOOK_BACKS) {
      if (address - run.from <= lookBack) return run.from;
      const start = run.from + roundDown(address - run.from - lookBack, decoder.unit);
      const bytes = this.program.read(start, Math.min(run.to, address + decoder.longest));
      const sweeps = new Set(
        Array.from({ length: decoder.longest / decoder.unit }, (_, i) => start + i * decoder.unit),
      );
      for (let at = start; at <= address; at += decoder.unit) {
        if (!sweeps.delete(at)) continue;
        if (sweeps.size === 0) return at;
        sweeps.add(at + decoder.sizeOf(bytes.subarray(at - start)));
      }
    }
    return run.from + Math.max(0, roundDown(address - run.from, FALLBACK_STEP) - FALLBACK_STEP);
  }
}
