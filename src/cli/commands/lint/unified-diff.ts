import { encodeName } from '../../../support/raw-names.js';

const CONTEXT = 3;

/** One string for each line, a byte to a character, with its line feed. */
const linesOf = (bytes: Buffer): string[] => bytes.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? [];

/** A name as git writes it: quoted if it has awkward bytes, and ended by a tab if it has a space. */
function spelled(path: string): string {
  const bytes = encodeName(path).toString('latin1');
  const safe = bytes.replace(
    /[^ -~]|["\\]/g,
    (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`,
  );
  return safe !== bytes ? `"${safe}"` : bytes.includes(' ') ? `${bytes}\t` : bytes;
}

const marked = (mark: string, line: string): string =>
  mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`);

function hunk(
  before: readonly string[],
  after: readonly string[],
  from: number,
  to: number,
  afterTo = to,
): Buffer {
  const [old, repaired] = [before.slice(from, to), after.slice(from, afterTo)];
  const range = ({ length }: readonly string[]): string => `${length === 0 ? from : from + 1},${length}`;
  let [text, added] = [`@@ -${range(old)} +${range(repaired)} @@\n`, ''];
  for (let index = 0; index < Math.max(old.length, repaired.length); index++) {
    if (old[index] === repaired[index]) {
      text += added + marked(' ', old[index]);
      added = '';
      continue;
    }
    if (index < old.length) text += marked('-', old[index]);
    if (index < repaired.length) added += marked('+', repaired[index]);
  }
  return Buffer.from(text + added, 'latin1');
}

/** The patch from a file to its repaired form, in parts. Repairs stay within lines, so lines pair up by number. */
export function* unifiedDiff(path: string, original: Buffer, repaired: Buffer): Generator<Buffer> {
  const [before, after] = [linesOf(original), linesOf(repaired)];
  yield Buffer.from(`--- ${spelled(`a/${path}`)}\n+++ ${spelled(`b/${path}`)}\n`);
  // In UTF-16 a byte of another character can look like a line feed, and a last line can vanish.
  if (before.length !== after.length) return yield hunk(before, after, 0, before.length, after.length);
  for (let first = 0; first < before.length; first++) {
    if (before[first] === after[first]) continue;
    let last = first;
    for (let next = first; next < before.length && next <= last + 2 * CONTEXT + 1; next++)
      if (before[next] !== after[next]) last = next;
    yield hunk(before, after, Math.max(0, first - CONTEXT), last + 1 + CONTEXT);
    first = last;
  }
}
