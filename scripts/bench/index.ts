// Measures hexv and its peers, and prints the tables of docs/benchmarks.md. That page says how to run it.
import { mkdirSync } from 'node:fs';
import { cpus, release, type } from 'node:os';
import { parseArgs } from 'node:util';
import { keys, waits } from './editor.js';
import { FOLDER } from './inputs.js';
import { rewritePart, rewriteTable } from './page.js';
import { isInstalled } from './peers.js';
import { scale } from './scale.js';
import { start } from './start.js';
import { headingOf, lineOf, type Row, type Table } from './table.js';
import { throughput } from './throughput.js';
import { wholeFiles } from './whole-files.js';

const TABLES = [throughput, wholeFiles, start, keys, waits, scale];

const { values, positionals: words } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});

const picks = (word: string, table: Table, row: Row): boolean =>
  word === table.name || row.work.includes(word);

/** The lines of a row. A failure is reported, and leaves the other rows to run. */
async function linesOf(row: Row): Promise<string[] | undefined> {
  const missing = (row.needs ?? []).filter((program) => !isInstalled(program));
  if (missing.length > 0) {
    console.log(lineOf([row.work, `skipped: it needs ${missing.join(' and ')}`]));
    return undefined;
  }
  try {
    const lines = (await row.measure()).map((cells) => lineOf([row.work, ...cells]));
    console.log(lines.join('\n'));
    return lines;
  } catch (error) {
    console.error(`${row.work} failed: ${error instanceof Error ? error.message : String(error)}`);
    process.exitCode = 1;
    return undefined;
  }
}

const unknown = words.find(
  (word) => !TABLES.some((table) => table.rows.some((row) => picks(word, table, row))),
);
if (unknown !== undefined) {
  console.error(
    `No row has "${unknown}" in its name. The tables are ${TABLES.map(({ name }) => name).join(', ')}.`,
  );
  process.exit(2);
}

mkdirSync(FOLDER, { recursive: true });
process.chdir(FOLDER);
const machine = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${type()} ${/^[\d.]*\d/.exec(release())?.[0]} and Node ${process.versions.node}`;
console.log(machine);
for (const table of TABLES) {
  const rows = table.rows.filter(
    (row) => words.length === 0 || words.some((word) => picks(word, table, row)),
  );
  if (rows.length === 0) continue;
  console.log(['', ...headingOf(table)].join('\n'));
  const measured = new Map<Row, string[]>();
  for (const row of rows) {
    const lines = await linesOf(row);
    if (lines) measured.set(row, lines);
  }
  if (values.write) await rewriteTable(table, measured);
}
if (values.write) await rewritePart('machine', () => `The figures are from ${machine}.`);
// A row that failed may have left an editor running.
process.exit();
