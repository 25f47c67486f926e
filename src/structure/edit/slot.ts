// Where and how a field is stored. A slot is plain data, so thousands can be kept without their trees.
import type { Range } from '../../bytes/source.js';
import { HexvError } from '../../support/errors.js';
import { isStruct } from '../language/values.js';
import { typeOf } from '../reader/item.js';
import type { Node } from '../reader/node.js';
import type { Stream } from '../reader/stream.js';
import type { DataType } from '../template/model.js';
import { isPlaced } from '../template/reach.js';

export type LeafType = Exclude<DataType, { kind: 'struct' }>;

/** The bytes of a node or a stream. The path settles who owns bytes that are inserted at its edge. */
export interface Span extends Range {
  readonly path: string;
}

export interface Slot extends Span {
  readonly type: LeafType;
  readonly isLittle: boolean;
  /** The bits of its first byte that belong to other fields. */
  readonly skipped: number;
  /** Its bytes, if it is a number. */
  readonly stored: Buffer;
  /** The paths of all that grows with it, itself included. Empty if its size cannot change. */
  readonly holders: readonly string[];
  /** Why the template forbids it another size. */
  readonly fixed: string | undefined;
}

/** New bytes for a slot. */
export interface Write {
  readonly slot: Slot;
  readonly bytes: Buffer;
}

/** No number is stored in more bytes than this. */
const LONGEST_NUMBER = 256;
const NO_BYTES = Buffer.alloc(0);

export const growthOf = ({ slot, bytes }: Write): number => bytes.length - (slot.to - slot.from);

/** Runs `action` with `_`, `_index` and `_io.pos` as they were when the node was read. */
export function asWhenRead<Result>(node: Node, action: () => Result): Result {
  const { owner } = node;
  const { cursor } = owner;
  if (node.io === owner.io) owner.cursor = node.start;
  try {
    return owner.withItem(node.value, node.index, action);
  } finally {
    owner.cursor = cursor;
  }
}

/** The node, at or around `node`, whose size is that of a stream. */
export function streamHolder(io: Stream, node: Node): Node {
  let holder = node;
  while (holder.parent && !(holder.field.isBounded && isStruct(holder.value) && holder.value.io === io))
    holder = holder.parent;
  return holder;
}

function holdersOf(node: Node): string[] {
  if (!node.parent) return [node.path];
  const isApart = node.index < 0 && isPlaced(node.field);
  return [node.path, ...holdersOf(isApart ? streamHolder(node.io!, node.parent) : node.parent)];
}

export const isLastInStream = ({ end, io }: Node): boolean => end === io!.size;

function whyFixed(node: Node | undefined): string | undefined {
  if (!node) return undefined;
  const { field, container } = node;
  const own = field.fixed ?? (container && isStruct(container) ? container.type.fixed : undefined);
  // What may be moved to the end of a stream disturbs nothing else in it once it is there.
  const isFree = field.movable !== undefined && isLastInStream(node);
  return own ?? (isFree ? whyEndIsFixed(streamHolder(node.io!, node.parent!)) : whyFixed(node.parent));
}

const whyEndIsFixed = (holder: Node): string | undefined => holder.field.fixed ?? whyFixed(holder.parent);

/** The place after the last byte of the stream that a node lies in. `path` names it in a refusal. */
export function slotAtEnd(node: Node, path: string): Slot {
  const io = node.io!;
  const holder = streamHolder(io, node.parent!);
  const from = io.base + io.size;
  return {
    path,
    from,
    to: from,
    type: { kind: 'bytes' },
    isLittle: false,
    skipped: 0,
    stored: NO_BYTES,
    holders: holdersOf(holder),
    fixed: whyEndIsFixed(holder),
  };
}

/** Why a node has no slot, as words that follow its path. */
export function whyNotStored(node: Node): string | undefined {
  if (!node.io)
    return node.fault ? `cannot be read: ${node.fault.message}` : 'is worked out, and not stored in the file';
  if (node.io.pages.content.rangesInFile) return 'is joined from other fields, so it can only be read';
  if (!node.io.pages.isFile || node.field.process)
    return 'is compressed or encoded in the file, so it can only be read';
  if (node.container) return 'holds other fields; change one of those';
  if (node.fault && node.end === node.start) return `cannot be read: ${node.fault.message}`;
  return node.value === null ? 'is not in this file' : undefined;
}

export function slotOf(node: Node): Slot {
  const why = whyNotStored(node);
  if (why) throw new HexvError(`${node.path} ${why}`);
  const type = asWhenRead(node, () => typeOf(node.field, node.owner)) as LeafType;
  const range = node.range!;
  // In a switch with a size, a number may be followed by bytes that are not its own.
  const size = 'size' in type ? type.size : range.to - range.from;
  const isNumber = type.kind !== 'bytes' && type.kind !== 'text';
  if (isNumber && size > LONGEST_NUMBER) throw new HexvError(`${node.path} is too long for a number`);
  const canResize = !isNumber || type.kind === 'varying';
  return {
    path: node.path,
    from: range.from,
    to: range.from + size,
    type,
    isLittle: 'isLittle' in type && (type.isLittle ?? (size > 1 && node.owner.isLittle)),
    skipped: (node.start % 1) * 8,
    stored: isNumber ? node.io!.copy(Math.floor(node.start), size) : NO_BYTES,
    holders: canResize ? holdersOf(node) : [],
    fixed: canResize ? whyFixed(node) : undefined,
  };
}
