// Undoes mojibake layer by layer, since text is often misread and saved more than once.
import { quoted, type Suspect } from './finding.js';
import { bestReadingOf, LIKELY, meaningOf, type Reading, type Run } from './misreading.js';

const MOST_LAYERS = 6;

/** A UTF-16 unit of the text as repaired so far, with the part of the original that it comes from. */
interface Unit {
  readonly text: string;
  readonly from: number;
  readonly to: number;
  /** The code pages that were undone to reach it, the last misreading first. */
  readonly pages: readonly string[];
}

function undoLayer(units: readonly Unit[], { page, sure }: Reading): Unit[] {
  const result: Unit[] = [];
  let index = 0;
  for (const run of sure) {
    while (index < run.from) result.push(units[index++]);
    for (const { length, meant } of run.sequences) {
      const [{ from, pages }, { to }] = [units[index], units[index + length - 1]];
      for (const text of meant.split('')) result.push({ text, from, to, pages: [...pages, page.name] });
      index += length;
    }
  }
  return result.concat(units.slice(index));
}

function suspectOf(text: string, from: number, to: number, meant: string, pages: readonly string[]): Suspect {
  const name = `${quoted(text.slice(from, to))} is likely ${quoted(meant)}, read as ${[...pages].reverse().join(', then as ')}`;
  return { from, to, kind: 'mojibake', name };
}

/** The exhaustive view takes any sign of mojibake but a letter with closing punctuation, as in „groß“. */
function isWorthListing(text: string, { from, to, evidence }: Run): boolean {
  // Sami has words such as kuáskulâžžân.
  if (evidence < LIKELY && /^[a-z]â[šž]{2}$/.test(text.slice(from - 1, to))) return false;
  return (
    evidence >= 2 ||
    (evidence >= 0 && !/^[^Â][\xa0\xad»«›‹…”“’‘–—™®©°²³¹·]+$|^[éíáú][šž]/.test(text.slice(from, to)))
  );
}

/** The garbled runs of a text, each with what was meant if that is beyond doubt. */
export function mojibakeIn(text: string, usualPage: () => string | undefined = () => undefined): Suspect[] {
  const first = bestReadingOf(text, ({ name }) => name === usualPage());
  if (!first) return [];
  let units: Unit[] =
    first.sure.length > 0
      ? text.split('').map((unit, from) => ({ text: unit, from, to: from + 1, pages: [] }))
      : [];
  let reading: Reading | undefined = first;
  for (let layer = 0; reading?.sure.length && layer < MOST_LAYERS; layer++) {
    units = undoLayer(units, reading);
    reading = bestReadingOf(units.map((unit) => unit.text).join(''), () => true);
  }

  const found: Suspect[] = [];
  const isRepaired = new Uint8Array(text.length);
  for (let start = 0, end = 0; start < units.length; start = ++end) {
    let fix = '';
    for (; end < units.length && units[end].pages.length > 0; end++) fix += units[end].text;
    if (end === start) continue;
    const [{ from, pages }, { to }] = [units[start], units[end - 1]];
    found.push({ ...suspectOf(text, from, to, fix, pages), fix });
    isRepaired.fill(1, from, to);
  }
  for (const run of first.doubtful)
    if (isWorthListing(text, run) && !isRepaired.subarray(run.from, run.to).includes(1))
      found.push({
        ...suspectOf(text, run.from, run.to, meaningOf(run), [first.page.name]),
        isOrdinary: run.evidence < LIKELY,
      });
  return found;
}
