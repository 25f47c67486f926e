import type { Keyboard } from './keyboard.js';

/** How long to wait for each answer. */
const TIMEOUT_MS = 1000;
/** Answers to this many fit in a terminal's input queue, with room to spare for keys. */
const BATCH = 200;

/** Draws the clusters, hidden, at the start of the cursor's line, and asks where the cursor is after each. */
function askBatch(
  keyboard: Keyboard,
  write: (text: string) => void,
  clusters: readonly string[],
): Promise<number[] | undefined> {
  return new Promise((resolve) => {
    const widths: number[] = [];
    const end = (result: number[] | undefined): void => {
      clearTimeout(timer);
      keyboard.onCursorReport = undefined;
      resolve(result);
    };
    const timer = setTimeout(() => end(undefined), TIMEOUT_MS);
    keyboard.onCursorReport = (column) => {
      timer.refresh();
      if (widths.push(column - 1) === clusters.length) end(widths);
    };
    write(
      `\x1b[?2026h\x1b[8m${clusters.map((cluster) => `\r\x1b[K${cluster}\x1b[6n`).join('')}\x1b[m\r\x1b[K\x1b[?2026l`,
    );
  });
}

/**
 * Measures how many cells this terminal really gives each cluster; undefined if it does not answer.
 * The cursor's line is left blank. Keys typed meanwhile go to the keyboard's listener as usual.
 */
export async function probeWidths(
  keyboard: Keyboard,
  write: (text: string) => void,
  clusters: readonly string[],
): Promise<Map<string, number> | undefined> {
  const measured = new Map<string, number>();
  for (let start = 0; start < clusters.length; start += BATCH) {
    const batch = clusters.slice(start, start + BATCH);
    const widths = await askBatch(keyboard, write, batch);
    if (!widths) return undefined;
    batch.forEach((cluster, index) => measured.set(cluster, widths[index]));
  }
  return measured;
}
