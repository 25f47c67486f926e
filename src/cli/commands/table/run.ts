import { PieceTree } from '../../../bytes/piece-tree.js';
import { readRange } from '../../../bytes/source.js';
import { parseCount } from '../../../notation/number.js';
import { STANDARD_INPUT, type OpenFile } from '../../../storage/open-file.js';
import { HexvError, isExpected, OutputError } from '../../../support/errors.js';
import { runToEnd, type Job } from '../../../support/job.js';
import { KiB } from '../../../support/units.js';
import { utf8 } from '../../../text/encoding.js';
import { guessWideEncoding } from '../../../text/suspicious/guess-encoding.js';
import { causesIn } from '../../../text/tables/causes.js';
import { rulerFor, USUAL_TAB_SIZE } from '../../../text/tables/counts.js';
import { eachTable, eachWindow, withStraightTables, type TableText } from '../../../text/tables/scan.js';
import { judgeFor, probedJudge, type Judge } from '../../../text/terminals/judges.js';
import { terminalNamed } from '../../../text/terminals/terminals.js';
import { allJudges, FEW } from '../../../text/terminals/verdict.js';
import { measurableIn } from '../../../text/text-window.js';
import { toJson } from '../../io/json.js';
import { usesAddresses } from '../../io/open-input.js';
import { TextOutput } from '../../io/output.js';
import { reportError, safe, warn } from '../../io/report.js';
import { textRange } from '../../io/text-range.js';
import { finishInterruptibly, rewrite, writeOut } from '../../io/rewrite.js';
import { openWhole } from '../../io/whole-file.js';
import { segmenterFor } from '../../options/text.js';
import type { Options } from './command.js';

function textOf(document: PieceTree, only: Judge | undefined, options: Options): TableText {
  const { from, to } = textRange(document, options);
  const segmenter = segmenterFor(options, { head: () => readRange(document, 0, 4) });
  const ruler = rulerFor(
    options.tabs === undefined ? USUAL_TAB_SIZE : parseCount(options.tabs),
    only,
    segmenter.ambiguousWide,
  );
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

/** In UTF-16 that is taken for UTF-8 no table is found, which would pass for having no crooked one. */
function refuseWideText({ document, segmenter }: TableText, path: string): void {
  const head = readRange(document, 0, 8 * KiB);
  const wide = segmenter.encoding === utf8 && head.includes(0) && guessWideEncoding(head);
  if (wide)
    throw new HexvError(
      `${path === '-' ? STANDARD_INPUT : path}: likely ${wide.name} with no byte-order mark; --encoding ${wide.name} reads it so`,
    );
}

/** The one terminal that the options choose, if any. */
async function chosenJudge(document: PieceTree, options: Options): Promise<Judge | undefined> {
  if (options.probe) return probe(textOf(document, undefined, options));
  if (options.terminal === undefined) return undefined;
  return judgeFor(terminalNamed(options.terminal), options.ambiguous === 'wide');
}

/** What to read. Of an image it is only the chosen part, which starts at `address`. */
async function open(
  path: string,
  options: Options,
): Promise<{ content: PieceTree; file?: OpenFile; address?: number }> {
  const { text } = options;
  if (!usesAddresses(options))
    return text === undefined ? openWhole(path) : { content: PieceTree.from(Buffer.from(text)) };
  const { imageText } = await import('../../io/image-input.js');
  const { bytes, address } = imageText(text === undefined ? path : undefined, options);
  return { content: bytes, address };
}

/** Checks or fixes one input, and returns whether it is crooked after that. */
async function check(path: string, isNamed: boolean, options: Options): Promise<boolean> {
  const { content, file, address = 0 } = await open(path, options);
  const only = await chosenJudge(content, options);
  const jury = {
    all: allJudges(options.ambiguous === 'wide'),
    only,
    mostNamed: options.terminals ? Infinity : FEW,
  };
  const name = isNamed ? (path === '-' ? STANDARD_INPUT : path) : undefined;
  const isFixing = options.fix && !options.dryRun;
  const output = new TextOutput(isFixing && !options.inPlace ? 2 : 1);
  let isCrooked = false;

  function* listCauses(text: TableText): Job {
    const count = yield* eachTable(text, (table) => {
      for (const cause of causesIn(table, text.ruler, jury)) {
        isCrooked = true;
        const place = `${name === undefined ? '' : `${name}:`}${cause.line}:${cause.column}`;
        output.line(
          options.json
            ? toJson({ file: name, ...cause, offset: address + cause.offset })
            : safe(`${place}: ${cause.message}`),
        );
      }
    });
    if (count === 0 && options.encoding === undefined) refuseWideText(text, path);
    if (count === 0 && !isNamed)
      warn('no table found; its columns must be parted by |, + or box-drawing characters');
  }

  // What is left is listed before the save, which may write over the bytes that the fixed text reads.
  function* fix(document: PieceTree): Job<TableText> {
    const fixed = yield* withStraightTables(textOf(document, only, options));
    yield* listCauses(fixed);
    return fixed;
  }

  try {
    if (!isFixing) runToEnd(listCauses(textOf(content, only, options)));
    else if (options.inPlace) {
      await rewrite(path, function* (original) {
        const { document } = yield* fix(original);
        return document === original ? undefined : document;
      });
    } else {
      const { document, range } = await finishInterruptibly(fix(content));
      const result = options.output === undefined ? document.slice(range.from, range.to) : document;
      await writeOut(result, options.output ?? '-', file, options.force);
    }
  } finally {
    output.flush();
  }
  return isCrooked;
}

export async function run(paths: string[], options: Options): Promise<number> {
  if (options.text !== undefined && paths.length > 0)
    throw new HexvError('give either a FILE or -t TEXT, not both');
  if (!options.fix && (options.inPlace || options.output !== undefined))
    throw new HexvError(`${options.inPlace ? '-i' : '-o'} needs --fix`);
  if (usesAddresses(options) && (options.inPlace || options.output !== undefined))
    throw new HexvError(
      'padding would shift addresses, so an image cannot be fixed; without -i and -o the text is printed',
    );
  if (options.inPlace && (paths.length === 0 || paths.includes('-'))) throw new HexvError('-i needs a FILE');
  if (options.fix && paths.length > 1 && !options.inPlace && !options.dryRun)
    throw new HexvError('--fix takes several files only with -i');
  // A wrong name is said once, and before any input is waited for.
  if (options.terminal !== undefined) terminalNamed(options.terminal);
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
