import { plural } from '../../../support/units.js';
import { lengths, normalForms, type ClusterFacts } from '../../../text/facts.js';
import type { Glyph } from '../../../text/glyph.js';
import { LineWidth, type WidthOf } from '../../../text/line-width.js';

/** The cells of all the lines so far, by one way of counting. */
export class CellTotal {
  readonly line: LineWidth;
  private ended = 0;

  constructor(widthOf?: WidthOf) {
    this.line = new LineWidth(0, widthOf);
  }

  get cells(): number {
    return this.ended + this.line.width;
  }

  add(glyph: Glyph): void {
    this.ended += this.line.add(glyph) ?? 0;
  }
}

/** The other lengths of the input, for the last line of `hexv inspect`. */
export class Totals {
  private clusters = 0;
  private bytes = 0;
  private units = 0;
  private codePoints = 0;
  private invalid = 0;
  private readonly forms = { nfc: true, nfd: true };

  add(facts: ClusterFacts): void {
    this.clusters++;
    this.bytes += facts.length;
    this.units += facts.utf16Units;
    this.codePoints += facts.codePoints.length;
    if (facts.text === null) this.invalid++;
    else {
      this.forms.nfc &&= facts.nfc;
      this.forms.nfd &&= facts.nfd;
    }
  }

  /** `remarks` follow the cells directly. */
  describe(cells: number, remarks: string): string {
    const { clusters, bytes, units, codePoints, invalid } = this;
    const damage = invalid > 0 ? `; ${plural(invalid, 'invalid sequence')}` : '';
    return `total: ${plural(clusters, 'cluster')}, ${lengths(bytes, units, codePoints, cells)}${remarks}${damage}; ${normalForms(this.forms)}`;
  }
}
