// Headers are read through the built-in templates. Tables of symbols, which can hold millions, are read directly.
import { isAscii } from 'node:buffer';
import { readRange, type ByteSource } from '../../bytes/source.js';
import { EnumValue, integerOf, type Value } from '../../structure/language/values.js';
import { Fault } from '../../structure/reader/fault.js';
import type { List } from '../../structure/reader/list.js';
import type { Struct } from '../../structure/reader/struct.js';
import { Structure } from '../../structure/structure.js';
import { loadTemplate } from '../../structure/template/load.js';
import { HexvError } from '../../support/errors.js';
import { MiB, withCommas } from '../../support/units.js';

const MOST_HEADERS = 500_000;
const LARGEST_TABLE = 500 * MiB;
const LONGEST_NAME = 65_536;

/** The fields of one of a template's types. Reading one that is damaged throws a `Fault`. */
export class Fields {
  constructor(private readonly struct: Struct) {}

  /** A user's own template of the same name may have other fields, so it is never used. */
  static of(template: string, source: ByteSource): Fields {
    return new Fields(new Structure(loadTemplate({ name: template }), source).root.owner);
  }

  /** Rounded above 2^53, where no address is accepted anyway. */
  number(name: string): number {
    return Number(integerOf(this.value(name)));
  }

  text(name: string): string {
    return (this.value(name) as string | null) ?? '';
  }

  /** The name of an enum's value, if it has one. */
  label(name: string): string | undefined {
    const value = this.value(name);
    return value instanceof EnumValue ? value.name : undefined;
  }

  part(name: string): Fields {
    return new Fields(this.value(name) as Struct);
  }

  numbers(name: string): number[] {
    return this.items(name, (item) => Number(integerOf(item)));
  }

  /** What `read` makes of each item of an array. One that is absent has none. */
  map<Item>(name: string, read: (item: Fields) => Item): Item[] {
    return this.items(name, (item) => read(new Fields(item as Struct)));
  }

  private items<Item>(name: string, read: (item: Value) => Item): Item[] {
    const list = this.value(name) as List | null;
    const items: Item[] = [];
    for (let node; (node = list?.pass(items.length));) {
      if (node.value === null && node.fault) throw node.fault;
      if (items.push(read(node.value)) > MOST_HEADERS)
        throw new Fault(`it has over ${withCommas(MOST_HEADERS)} ${name}`);
    }
    if (list?.stop) throw list.stop;
    return items;
  }

  private value(name: string): Value {
    const field = this.struct.type.fields.get(name);
    if (!field) throw new Error(`the template's ${this.struct.type.name} has no ${name}`);
    return this.struct.get(field);
  }
}

/** A table's bytes. It must lie within the file. */
export function readTable(file: ByteSource, offset: number, size: number): Buffer {
  if (offset + size > file.size) throw new HexvError('the table of symbols runs past the end of the file');
  if (size > LARGEST_TABLE) throw new HexvError('the table of symbols is larger than the limit of 500 MiB');
  return readRange(file, offset, offset + size);
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** An unsigned number of 4 or 8 bytes. */
export function wordAt(view: DataView, at: number, is64: boolean, isLittle: boolean): number {
  if (!is64) return view.getUint32(at, isLittle);
  return (
    view.getUint32(at + (isLittle ? 4 : 0), isLittle) * 2 ** 32 +
    view.getUint32(at + (isLittle ? 0 : 4), isLittle)
  );
}

/** Looks up the names in a table of strings that end in NUL. They are slices of one string, which need no copy. */
export function namesIn(table: Buffer): (offset: number) => string {
  const [text, isPlain] = [table.toString('latin1'), isAscii(table)];
  return (offset) => {
    const rest = text.slice(offset, offset + LONGEST_NAME);
    const end = rest.indexOf('\0');
    const name = end < 0 ? rest : rest.slice(0, end);
    return isPlain || !/[\x80-\xff]/.test(name) ? name : table.toString('utf8', offset, offset + name.length);
  };
}
