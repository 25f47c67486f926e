// Puts figures into docs/benchmarks.md, where comments such as <!-- scale --> and <!-- /scale --> mark their places.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../../test/support/sandbox.js';
import { headingOf, lineOf, type Row, type Table } from './table.js';

const PAGE = join(ROOT, 'docs/benchmarks.md');

export async function rewritePart(name: string, rewrite: (old: string) => string): Promise<void> {
  const page = readFileSync(PAGE, 'utf8');
  const place = new RegExp(`(?<=<!-- ${name} -->)[^]*(?=<!-- /${name} -->)`);
  if (!place.test(page)) throw new Error(`${PAGE} has no place for ${name}`);
  const text = page.replace(place, (old) => `\n\n${rewrite(old)}\n\n`);
  writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}

/** A row that was not measured keeps the lines that it has. */
export function rewriteTable(table: Table, measured: ReadonlyMap<Row, readonly string[]>): Promise<void> {
  return rewritePart(table.name, (old) => {
    const oldLines = old.split('\n').map((line) => line.replace(/ +\|/g, ' |'));
    const linesOf = (row: Row): readonly string[] =>
      measured.get(row) ?? oldLines.filter((line) => line.startsWith(lineOf([row.work])));
    return [...headingOf(table), ...table.rows.flatMap(linesOf)].join('\n');
  });
}
