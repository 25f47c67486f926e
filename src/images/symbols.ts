import { binarySearch } from '../support/units.js';

export interface ImageSymbol {
  readonly name: string;
  /** For a Thumb function, without the bit that marks it as one. */
  readonly address: number;
  /** Zero if the file does not say. */
  readonly size: number;
  readonly isThumb?: boolean;
  /** It is seen only within its source file, so others may have the same name. */
  readonly isLocal?: boolean;
}

/** The symbols of an executable, by name and by address. */
export class SymbolTable {
  private sorted: ImageSymbol[] | undefined;

  constructor(
    readonly all: readonly ImageSymbol[],
    /** ARM's `$a`, `$t` and `$d` and their like, which mark where each kind of code, or data, begins. */
    readonly mappingSymbols: readonly ImageSymbol[] = [],
    /** Numbers that a linker script names. They can be typed, but they label no address. */
    private readonly constants: readonly ImageSymbol[] = [],
  ) {}

  /** One symbol for each address that has this name. A global one hides those that are local. */
  named(name: string): ImageSymbol[] {
    const found = [this.all, this.constants].flatMap((list) => list.filter((symbol) => symbol.name === name));
    const global = found.filter((symbol) => !symbol.isLocal);
    return [
      ...new Map((global.length > 0 ? global : found).map((symbol) => [symbol.address, symbol])).values(),
    ];
  }

  /** The last symbol that starts at or before an address, unless it is known to end before it. */
  at(address: number): ImageSymbol | undefined {
    const sorted = (this.sorted ??= this.all.toSorted(
      (a, b) => a.address - b.address || a.size - b.size || Number(!a.isLocal) - Number(!b.isLocal),
    ));
    const symbol = sorted[binarySearch(sorted.length, (index) => sorted[index].address <= address) - 1];
    return symbol && (symbol.size === 0 || address < symbol.address + symbol.size) ? symbol : undefined;
  }
}
