import { StreamSearch } from '../../../analysis/search/stream.js';
import type { Mark } from '../../../grid/rows.js';
import { outputTheme } from '../../io/theme.js';
import { COLOURS, parseHighlightStyle } from '../../../notation/highlight.js';
import { parseOpenRange } from '../../../notation/range.js';
import { splitWord } from '../../../notation/words.js';
import { HexvError } from '../../../support/errors.js';
import { KiB } from '../../../support/units.js';
import type { Encoding } from '../../../text/encoding.js';
import type { DumpOptions } from './options.js';
import type { Input } from '../../io/input.js';
import { matcherFromArgument } from '../../options/pattern.js';

/** A row cannot be printed while a match may yet cover it, and the rows in hand are few. */
const LONGEST_FOUND = 32 * KiB;

/** The colours that `--highlight` and `--find` lay over a dump. */
export class DumpMarks {
  /** The marks before this offset are all known. */
  settled = Infinity;
  private readonly ranges: Mark[];
  private readonly search: StreamSearch | undefined;
  private matches: Mark[] = [];

  constructor(input: Input, { highlight = [], find }: DumpOptions, encoding: Encoding) {
    const theme = outputTheme();
    this.ranges = highlight.map((text, index) => {
      const [range, rest] = splitWord(text);
      const style = theme.highlights[parseHighlightStyle(rest).colour ?? COLOURS[index % COLOURS.length]];
      return { ...parseOpenRange(range, input.context), style };
    });
    if (find === undefined) return;
    const matcher = matcherFromArgument(find, encoding);
    if (matcher.reach > LONGEST_FOUND)
      throw new HexvError('in a dump, --find takes a pattern of up to 32 KiB');
    this.settled = input.start;
    this.search = new StreamSearch(
      matcher,
      { start: input.start },
      {
        onMatch: (_, from, to, origin) =>
          void this.matches.push({ from: origin + from, to: origin + to, style: theme.match }),
        onSettled: (_, to, origin) => (this.settled = origin + to),
      },
    );
  }

  /** Takes the input's next bytes, or none at its end. No row before `printed` is asked about again. */
  add(bytes: Uint8Array, printed: number): void {
    this.matches = this.matches.filter(({ to }) => to > printed);
    this.search?.slots[0].set(bytes);
    this.search?.add(this.search.slots[0].subarray(0, bytes.length));
  }

  within(from: number, to: number): Mark[] {
    return [...this.ranges, ...this.matches].filter((mark) => mark.from < to && mark.to > from);
  }
}
