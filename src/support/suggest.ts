import { HexvError } from './errors.js';

/** How many edits turn one word into the other. A swap of neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        replace,
        swapped ? rows[i - 2][j - 2] + 1 : replace,
      );
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** `; did you mean "x"?` for the name that is closest to `typed`, or nothing if none is close. */
export function didYouMean(typed: string, names: readonly string[]): string {
  let best = '';
  let bestDistance = typed.length < 3 ? 1 : typed.length < 6 ? 2 : 3;
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= bestDistance) continue;
    const edits = editDistance(typed.toLowerCase(), name.toLowerCase());
    if (edits < bestDistance) [best, bestDistance] = [name, edits];
  }
  return best && `; did you mean "${best}"?`;
}

/** The one of `names` that was typed, in any case. `what` names the kind in the error. */
export function parseChoice<Name extends string>(what: string, typed: string, names: readonly Name[]): Name {
  const found = names.find((name) => name === typed.toLowerCase());
  if (found) return found;
  throw new HexvError(`unknown ${what} "${typed}"${didYouMean(typed, names) || `; use ${names.join(', ')}`}`);
}
