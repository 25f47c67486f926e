// Weighs whether a text is UTF-8 that was read in an old code page, and in which.
import { codePages, sequenceAt, type CodePage, type Sequence } from './code-pages.js';
import { oddness } from './oddness.js';

/** The evidence at which a run is repaired, at which it is reported, and at which it vouches for its whole line. */
export const [SURE, LIKELY, OVERWHELMING] = [4, 3, 6];
const QUOTES_AND_DASHES = /[“”‘’«»„…–—\xa0]/;
const MAY_HAVE_SEQUENCE = /[^\0-\x7f]{2}|[ÃÂ] /;

/** Sequences with nothing between them. */
export interface Run {
  readonly from: number;
  readonly sequences: Sequence[];
  to: number;
  evidence: number;
}

/** The runs that one code page explains in a text. */
export interface Reading {
  readonly page: CodePage;
  readonly sure: readonly Run[];
  readonly doubtful: readonly Run[];
  /** Whether it explains all that is not ASCII. */
  readonly isWhole: boolean;
  readonly evidence: number;
}

export const meaningOf = ({ sequences }: Run): string => sequences.map(({ meant }) => meant).join('');
const isBeyondAscii = (text: string, index: number): boolean => text.charCodeAt(index) > 0x7f;

/** A word that ends in à is followed by a space, and the two spaces have often become one. */
function withLostSpace(text: string, index: number, sequence: Sequence): Sequence {
  if (!sequence.hasSpace || sequence.meant !== 'à') return sequence;
  const rest = text.slice(index + 2, index + 8);
  const isPortuguese =
    !/\w/.test(text.charAt(index - 1)) && /^(?:s(?![\w'’\xc0-\xff])|quel[ea]s?\b|quilo)/.test(rest);
  return isPortuguese || /^(?:[ .,)\]-]|$)/.test(rest) ? sequence : { ...sequence, meant: 'à ' };
}

function runsIn(text: string, page: CodePage, takesSpaces: boolean): Run[] {
  const runs: Run[] = [];
  for (let index = 0; index < text.length; index++) {
    if (page.bytes[text.charCodeAt(index)] < 0xc2) continue;
    const sequence = sequenceAt(text, index, page);
    if (!sequence) continue;
    // A capital Ã at the end of a word in small letters can be nothing else.
    if (
      sequence.hasSpace &&
      !takesSpaces &&
      !/^[a-z]{2}[ÃÂ]$/.test(text.slice(Math.max(0, index - 2), index + 1))
    )
      continue;
    if (runs.at(-1)?.to !== index) runs.push({ from: index, to: index, sequences: [], evidence: 0 });
    const run = runs[runs.length - 1];
    run.sequences.push(withLostSpace(text, index, sequence));
    run.to += sequence.length;
    index = run.to - 1;
  }
  return runs;
}

/** What the shape of a run says, whatever is around it. */
function priorOf(text: string, run: Run, page: CodePage): number {
  const [{ meant, length, hasSpace }] = run.sequences;
  const shown = text.slice(Math.max(0, run.from - 1), run.to + 2);
  // Chance makes a valid sequence now and then, but seldom a long one, or several in a row.
  let prior = new Set(run.sequences.map((sequence) => sequence.meant)).size - 1 + (length - 2);
  if (length > 2 && /[\u1ea0-\u1ef9\u2010-\u2027€™\ufeff\ufffd]/.test(meant)) prior += 2;
  else if (/[\u2190-\u27bf]/.test(meant)) prior += 1;
  // These two hardly occur in real words but at the end of one in capitals.
  const endsWord = /[A-Z][ÃÂ][”“’»…\xa0](?![A-Za-z])|[ÃÂ]’s\b/.test(shown);
  const lead = page.bytes[text.charCodeAt(run.from)];
  if (lead <= 0xc3 && /[ÃÂ]/.test(text[run.from])) return endsWord || hasSpace ? prior : prior + 3;
  // The commonest case of all is an accented letter in a word of small ASCII ones.
  const isInWord =
    /[a-z]{2}/.test(text.slice(Math.max(0, run.from - 2), run.from)) ||
    /^[a-z]{2}/.test(text.slice(run.to, run.to + 2));
  if (lead >= 0xc3 && lead <= 0xc5 && isInWord) prior += 1;
  return prior;
}

function weigh(text: string, run: Run, page: CodePage): void {
  const [before, after] = [text.slice(Math.max(0, run.from - 2), run.from), text.slice(run.to, run.to + 2)];
  const shown = oddness(before + text.slice(run.from, run.to) + after);
  run.evidence = shown - oddness(before + meaningOf(run) + after) + priorOf(text, run, page);
}

/** The index of each character beyond ASCII that no run explains. Controls and a byte-order mark are not counted. */
function leftoversOf(text: string, runs: readonly Run[]): number[] {
  const leftovers: number[] = [];
  let index = 0;
  for (const run of [...runs, { from: text.length, to: 0 }]) {
    for (; index < run.from; index++)
      if (isBeyondAscii(text, index) && !/[\x80-\x9f\ufeff]/.test(text[index])) leftovers.push(index);
    index = run.to;
  }
  return leftovers;
}

/** Whether the rest of a run's word could be garbled too, and yet does not decode. */
function hasLeftoverNear(text: string, run: Run, page: CodePage, leftovers: ReadonlySet<number>): boolean {
  for (const [first, step] of [
    [run.from - 1, -1],
    [run.to, 1],
  ])
    for (let index = first; Math.abs(index - first) < 4 && /[^\s/_-]/.test(text.charAt(index)); index += step)
      if (leftovers.has(index) && page.bytes[text.charCodeAt(index)] && !QUOTES_AND_DASHES.test(text[index]))
        return true;
  return false;
}

const sumOf = (runs: readonly Run[]): number => runs.reduce((sum, run) => sum + run.evidence, 0);

/** Whether what a line decodes to is wholly UTF-8 again. That looks no better, but is never chance. */
function hidesLayer(runs: readonly Run[]): boolean {
  const inner = runs.map(meaningOf).join('.');
  return (
    codePages().some((page) => leftoversOf(inner, runsIn(inner, page, false)).length === 0) &&
    /[^\0-\x9f\ufeff]/.test(inner)
  );
}

/** `isExpected` says whether something outside the text points to this page. */
function readingOf(
  text: string,
  page: CodePage,
  isExpected: (page: CodePage) => boolean,
): Reading | undefined {
  const strict = runsIn(text, page, false);
  if (strict.length === 0) return undefined;
  for (const run of strict) weigh(text, run, page);
  // Windows-1252 is by far the commonest, so only its doubtful runs are worth a word.
  const isCommon = page === codePages()[0];
  const runs = runsIn(text, page, true);
  const leftovers = new Set(leftoversOf(text, runs));

  // A line is mostly garbled as a whole. If nothing in it is left over, its runs vouch for one another.
  if (leftovers.size === 0) {
    let evidence = sumOf(strict) + new Set(strict.filter((run) => run.evidence > 0).map(meaningOf)).size;
    if (hidesLayer(runs)) evidence = Math.max(evidence, 0) + OVERWHELMING * runs.length;
    else if (evidence > 0 && evidence < SURE && isExpected(page)) evidence += 2;
    if (evidence >= SURE) return { page, sure: runs, doubtful: [], isWhole: true, evidence };
    const doubtful = isCommon ? strict.map((run) => ({ ...run, evidence })) : [];
    return { page, sure: [], doubtful, isWhole: true, evidence };
  }

  const least = isCommon ? SURE : OVERWHELMING;
  const standsAlone = (run: Run): boolean => !hasLeftoverNear(text, run, page, leftovers);
  const evidence = sumOf(strict.filter((run) => run.evidence >= least && standsAlone(run)));
  const isProven = evidence >= OVERWHELMING && isCommon;
  if (isProven) for (const run of runs) weigh(text, run, page);
  const isSure = (run: Run): boolean => {
    // A letter before a space may be a word, but Ã is none.
    const isVouchedFor =
      isProven &&
      (run.evidence >= 2 || text.startsWith('Ã ', run.from)) &&
      !/^[^Ã] $/.test(text.slice(run.from, run.to));
    return (run.evidence >= least || isVouchedFor) && standsAlone(run);
  };
  const candidates = isProven ? runs : strict;
  // In a line that is garbled elsewhere, even a weak run is worth reporting.
  const floor = isProven ? LIKELY : -Infinity;
  const doubtful = candidates
    .filter((run) => isCommon && !isSure(run) && !run.sequences.every(({ hasSpace }) => hasSpace))
    .map((run) => ({ ...run, evidence: Math.max(run.evidence, floor) }));
  return { page, sure: candidates.filter(isSure), doubtful, isWhole: false, evidence };
}

function isBetter(reading: Reading, best: Reading | undefined): boolean {
  if (!best) return true;
  // Part of a line that one page explains whole can look garbled in another page too.
  if (reading.isWhole !== best.isWhole)
    return reading.isWhole && (reading.sure.length > 0 || best.sure.length === 0);
  return reading.sure.length > 0 && (best.sure.length === 0 || reading.evidence > best.evidence);
}

export function bestReadingOf(text: string, isExpected: (page: CodePage) => boolean): Reading | undefined {
  if (!MAY_HAVE_SEQUENCE.test(text)) return undefined;
  let best: Reading | undefined;
  for (const page of codePages()) {
    const reading = readingOf(text, page, isExpected);
    if (!reading || reading.sure.length + reading.doubtful.length === 0) continue;
    if (isBetter(reading, best)) best = reading;
  }
  return best;
}

/** The page that garbled several lines at the start of a file, and most of those that are not ASCII. */
export function usualMisreading(head: string): string | undefined {
  const lines = head
    .split(/[\r\n]/)
    .filter((line) => /[^\0-\x7f]/.test(line))
    .slice(0, 100);
  const pages = lines
    .map((line) => bestReadingOf(line, () => false))
    .map((reading) => reading?.sure.length && reading.page);
  return codePages().find(
    (page) => pages.filter((other) => other === page).length > Math.max(1, lines.length / 2),
  )?.name;
}
