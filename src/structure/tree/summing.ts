// Works out what a field with `-hexv-check` or `-hexv-equals` should hold.
import type { Checksum } from '../../analysis/checksums/algorithm.js';
import type { Range } from '../../bytes/source.js';
import { KiB } from '../../support/units.js';
import { isInteger, narrow, type Integer } from '../language/integers.js';
import { Blob, booleanOf, isList, type Value } from '../language/values.js';
import type { Node } from '../reader/node.js';
import { nodeNamed, Pieces } from '../reader/pieces.js';
import { SHORT, type Stream } from '../reader/stream.js';
import { mayPause, spend } from '../reader/work.js';
import type { Check } from '../template/model.js';

const BLOCK = 128 * KiB;
let block: Buffer | undefined;

/** A checksum under way. It goes on from where it was after a pause. */
export class Summing {
  private readonly sum: Checksum | undefined;
  private length = 0;
  private readonly pieces: Pieces;
  private stream: Stream | undefined;
  private done = 0;
  private readonly masks: (Range & { stream: Stream; byte: number })[] = [];
  private result: Buffer | number | undefined;

  constructor(node: Node, check: Check) {
    const mask = (masked: Node | undefined, byte: number): void => {
      if (!masked?.io) return;
      masked.finish();
      const { io: stream, start, end } = masked;
      this.masks.push({
        stream,
        byte,
        from: stream.base + Math.floor(start),
        to: stream.base + Math.ceil(end),
      });
    };
    mask(node, check.own);
    for (const path of check.zero) mask(nodeNamed(path, node.owner), 0);
    this.sum = typeof check.algorithm === 'object' ? check.algorithm.create() : undefined;
    this.pieces = new Pieces(check.over, node.owner);
  }

  /** The digest, or with no algorithm the length. */
  finish(): Buffer | number {
    while (this.stream || !this.pieces.isOver) {
      if (this.stream) this.addBlock(this.stream);
      else this.takePiece();
      mayPause(this.stream && this.stream.base + this.done);
    }
    return (this.result ??= this.sum?.digest() ?? this.length);
  }

  private takePiece(): void {
    const bytes = this.pieces.step();
    if (!bytes) return;
    this.length += bytes instanceof Uint8Array ? bytes.length : bytes.size;
    if (bytes instanceof Uint8Array) this.sum?.update(bytes);
    else if (this.sum && bytes.size > 0) [this.stream, this.done] = [bytes, 0];
  }

  private addBlock(stream: Stream): void {
    const bytes = (block ??= Buffer.allocUnsafe(BLOCK)).subarray(0, Math.min(BLOCK, stream.size - this.done));
    if (bytes.length <= SHORT) bytes.set(stream.view(this.done, bytes.length));
    else stream.read(bytes, this.done);
    const at = stream.base + this.done;
    for (const { stream: masked, from, to, byte } of this.masks)
      if (masked.pages === stream.pages && from < at + bytes.length && to > at)
        bytes.fill(byte, Math.max(0, from - at), Math.min(bytes.length, to - at));
    this.sum!.update(bytes);
    this.done += bytes.length;
    if (this.done === stream.size) this.stream = undefined;
    spend(bytes.length >> 6);
  }
}

function numberFrom(digest: Buffer): Integer {
  return digest.length <= 6
    ? digest.readUIntBE(0, digest.length)
    : narrow(BigInt(`0x${digest.toString('hex')}`));
}

/** A sum as the field stores it: the low bits in a number, the first bytes in bytes. */
function fitted(node: Node, check: Check, sum: Buffer | number): Value {
  const { value, field, owner } = node;
  if (typeof sum !== 'number' && !check.value) {
    if (typeof value === 'string') return sum.toString('hex').slice(0, value.length);
    if (value instanceof Blob) return sum.subarray(0, value.stream.size);
  }
  const raw = typeof sum === 'number' ? sum : numberFrom(sum);
  const result = check.value ? owner.withItem(raw, node.index, () => check.value!.run(owner)) : raw;
  if (!isInteger(result) || !node.io || (field.type && 'form' in field.type)) return result;
  const bits = (node.end - node.start) * 8;
  if (result >= 0 && result < 2 ** (bits - 1)) return result;
  const isSigned = field.type?.kind === 'integer' && field.type.isSigned;
  return narrow((isSigned ? BigInt.asIntN : BigInt.asUintN)(bits, BigInt(result)));
}

/** The check that applies to a node, and the value that it asks for. */
export function expectedOf(node: Node): { check: Check; value: Value } | undefined {
  const { owner, index } = node;
  if (node.fault || isList(node.value)) return undefined;
  return owner.withItem(node.value, index, () => {
    const check = node.field.checks.find(({ condition }) => !condition || booleanOf(condition.run(owner)));
    if (!check) return undefined;
    if (!check.algorithm) return { check, value: check.value!.run(owner) };
    return { check, value: fitted(node, check, (node.summing ??= new Summing(node, check)).finish()) };
  });
}
