import { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { parseCount, parseOffset } from '../../../notation/number.js';
import { STANDARD_INPUT } from '../../../storage/open-file.js';
import { HexvError, isExpected, OutputError } from '../../../support/errors.js';
import { runToEnd, type Job } from '../../../support/job.js';
import { causesIn, type Cause, type Jury } from '../../../text/tables/causes.js';
import { rulerFor } from '../../../text/tables/counts.js';
import { eachTable, eachWindow, withStraightTables, type TableText } from '../../../text/tables/scan.js';
import { judgeFor, probedJudge, type Judge } from '../../../text/terminals/judges.js';
import { terminalNamed } from '../../../text/terminals/terminals.js';
import { allJudges, FEW } from '../../../text/terminals/verdict.js';
import { measurableIn } from '../../../text/text-window.js';
import { toJson } from '../../io/json.js';
import { TextOutput } from '../../io/output.js';
import { reportError, safe, warn } from '../../io/report.js';
import { openWhole } from '../../io/whole-file.js';
import { segmenterFor } from '../../options/text.js';
import type { Options } from './command.js';

function textOf(document: PieceTree, only: Judge | undefined, options: Options): TableText {
  const context = { size: () => document.size };
  const from = Math.min(document.size, parseOffset(options.skip ?? '0', context));
  const to = Math.min(document.size, from + parseCount(options.length ?? 'end', context));
  const segmenter = segmenterFor(options, { head: () => readRange(document, 0, 4) });
  const ruler = rulerFor(parseCount(options.tabs ?? '8'), only, segmenter.ambiguousWide);
  return { document, range: { from, to }, segmenter, ruler };
}

async function probe(text: TableText): Promise<Judge> {
  const terminal = new (await import('../../io/shell-probe.js')).ShellProbe();
  const clusters = new Set<string>();
  runToEnd(eachWindow(text, (window) => measurableIn(window).forEach((cluster) => clusters.add(cluster))));
  await terminal.measure(clusters);
  terminal.finish();
  if (terminal.widths.size < clusters.size) throw new HexvError('name the terminal with --terminal instead');
  return probedJudge(terminal.widths);
}

function report(
  text: TableText,
  jury: Jury,
  print: (cause: Cause) => void,
): { hasTable: boolean; isCrooked: boolean } {
  let isCrooked = false;
  const count = runToEnd(
    eachTable(text, (table) => {
      for (const cause of causesIn(table, text.ruler, jury)) {
        isCrooked = true;
        print(cause);
      }
    }),
  );
  return { hasTable: count > 0, isCrooked };
}

/** Returns whether the input is crooked, or with --fix, whether it still is. */
async function check(path: string, isNamed: boolean, options: Options): Promise<boolean> {
  const ambiguousWide = options.ambiguous === 'wide';
  let only =
    options.terminal === undefined ? undefined : judgeFor(terminalNamed(options.terminal), ambiguousWide);
  const { content, file } =
    options.text === undefined
      ? openWhole(path)
      : { content: PieceTree.from(Buffer.from(options.text)), file: undefined };
  if (options.probe) only = await probe(textOf(content, undefined, options));
  let text = textOf(content, only, options);

  const isFixing = options.fix && !options.dryRun;
  if (isFixing) {
    const { rewrite, writeOut, finishInterruptibly } = await import('../../io/rewrite.js');
    if (options.inPlace) {
      await rewrite(path, function* (original): Job<PieceTree | undefined> {
        const fixed = yield* withStraightTables(textOf(original, only, options));
        text = fixed;
        return fixed.document === original ? undefined : fixed.document;
      });
      text = { ...text, document: openWhole(path).content };
    } else {
      text = await finishInterruptibly(withStraightTables(text));
      await writeOut(
        text.document.slice(text.range.from, text.range.to),
        options.output ?? '-',
        file,
        options.force,
      );
    }
  }

  const name = path === '-' ? STANDARD_INPUT : path;
  const output = new TextOutput(isFixing && !options.inPlace ? 2 : 1);
  const jury = { all: allJudges(ambiguousWide), only, mostNamed: options.terminals ? Infinity : FEW };
  try {
    const { hasTable, isCrooked } = report(text, jury, (cause) =>
      output.line(
        options.json
          ? toJson(isNamed ? { file: name, ...cause } : cause)
          : safe(`${isNamed ? `${name}:` : ''}${cause.line}:${cause.column}: ${cause.message}`),
      ),
    );
    if (!hasTable && !isNamed)
      warn('no table found; its columns must be parted by |, + or box-drawing characters');
    return isCrooked;
  } finally {
    output.flush();
  }
}

export async function run(paths: string[], options: Options): Promise<number> {
  if (options.text !== undefined && paths.length > 0)
    throw new HexvError('give either a FILE or -t TEXT, not both');
  if (!options.fix && (options.inPlace || options.output !== undefined))
    throw new HexvError(`${options.inPlace ? '-i' : '-o'} needs --fix`);
  if (options.inPlace && (paths.length === 0 || paths.includes('-'))) throw new HexvError('-i needs a FILE');
  if (options.fix && paths.length > 1 && !options.inPlace && !options.dryRun)
    throw new HexvError('--fix takes several files only with -i');
  let status = 0;
  for (const path of paths.length > 0 ? paths : ['-']) {
    try {
      if (await check(path, paths.length > 1, options)) status ||= 1;
    } catch (error) {
      if (paths.length < 2 || !isExpected(error) || error instanceof OutputError) throw error;
      reportError(error);
      status = 2;
    }
  }
  return status;
}
