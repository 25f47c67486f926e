import { isUtf8Locale, symbolsFor } from '../../../grid/symbols.js';
import { HexvError } from '../../../support/errors.js';
import { ClusterMemo, factsOf, type ClusterFacts } from '../../../text/facts.js';
import type { Glyph } from '../../../text/glyph.js';
import { judgeFor, probedJudge, remembered } from '../../../text/terminals/judges.js';
import { terminalNamed } from '../../../text/terminals/terminals.js';
import { allJudges, FEW, opinionsOn, verdictOf } from '../../../text/terminals/verdict.js';
import { summedWidth } from '../../../text/wcwidth.js';
import { measurableIn, forEachCluster } from '../../../text/text-window.js';
import { windowsOf } from '../../io/clusters.js';
import { toJson } from '../../io/json.js';
import { openStretches } from '../../io/open-input.js';
import { terminalWidth, TextOutput, wantsColour } from '../../io/output.js';
import { segmenterFor } from '../../options/text.js';
import type { Options } from './command.js';
import { InspectTable } from './table.js';
import { CellTotal, Totals } from './totals.js';

/** A cluster's facts, and what is printed after its offset. */
interface Described {
  readonly facts: ClusterFacts;
  readonly text: string;
}

const IN_ESCAPE = {
  width: 0,
  stringWidth: 0,
  summedWidth: 0,
  reason: 'Part of an escape sequence, which takes no cells.',
};

export async function run(paths: string[], options: Options): Promise<number> {
  if (options.suspicious) return (await import('./suspicious.js')).listSuspicious(paths, options);
  if (paths.length > 1) throw new HexvError('only --suspicious takes several files');

  const terminal = options.terminal === undefined ? undefined : terminalNamed(options.terminal);
  const probe = options.probe ? new (await import('../../io/shell-probe.js')).ShellProbe() : undefined;
  const stretches = await openStretches(paths[0], options);
  const input = stretches[stretches.length - 1];
  const segmenter = segmenterFor(options, input);
  const table = new InspectTable({
    offsetDigits: Math.max(6, (input.end ?? input.start).toString(16).length),
    symbols: symbolsFor(isUtf8Locale(), segmenter.ambiguousWide),
    isColoured: wantsColour(options.color),
    isProbed: probe !== undefined,
    terminalWidth: terminalWidth(),
  });
  const output = new TextOutput();
  const { ambiguousWide } = segmenter;
  const judges = allJudges(ambiguousWide);
  const chosen = terminal && judgeFor(terminal, ambiguousWide);

  const describe = (glyph: Glyph, bytes: Uint8Array, isEscape: boolean): Described => {
    const plain = factsOf(glyph, bytes, segmenter);
    const facts = isEscape
      ? { ...plain, ...IN_ESCAPE }
      : { ...plain, width: chosen?.widthOf(glyph) ?? plain.width };
    const measured = isEscape ? undefined : probe?.widths.get(glyph.text);
    const opinions = opinionsOn([glyph], judges);
    const isDisputed = !isEscape && opinions.some(({ cells }) => cells !== glyph.width);
    if (!options.json) {
      const verdict = isDisputed ? `${verdictOf(opinions, options.terminals ? Infinity : FEW)}.` : '';
      return { facts, text: table.rows(glyph, facts, measured, verdict) };
    }
    const widths = judges.map(({ name, widthOf }) => [name, isEscape ? 0 : widthOf(glyph)]);
    const more = {
      terminalWidth: probe && (measured ?? null),
      terminals: options.terminals ? Object.fromEntries(widths) : undefined,
    };
    return { facts, text: toJson({ ...facts, ...more }).slice(1) };
  };

  const totals = new Totals();
  const cells = new CellTotal(chosen?.widthOf);
  const summed = new CellTotal(
    remembered((glyph) => (glyph.text ? summedWidth(glyph.text, ambiguousWide) : glyph.width)),
  );
  const probed = probe && new CellTotal(probedJudge(probe.widths).widthOf);
  const byTerminal = options.terminals ? judges.map(({ widthOf }) => new CellTotal(widthOf)) : [];
  const otherTotals = options.json ? [] : [summed, ...(probed ? [probed] : []), ...byTerminal];
  const [textMemo, escapeMemo] = [new ClusterMemo<Described>(), new ClusterMemo<Described>()];

  if (!options.json) output.line(table.heading());
  for (const window of windowsOf(stretches, segmenter)) {
    await probe?.measure(measurableIn(window));
    forEachCluster(window, (glyph, from, to) => {
      cells.add(glyph);
      for (const total of otherTotals) total.add(glyph);
      const isEscape = cells.line.wasEscape;
      const { facts, text } = (isEscape ? escapeMemo : textMemo).get(glyph, window.bytes, from, to, (bytes) =>
        describe(glyph, bytes, isEscape),
      );
      totals.add(facts);
      const offset = window.start + from;
      output.line(options.json ? `{"offset":${offset},${text}` : table.offset(offset) + text);
    });
    output.flush();
  }
  if (!options.json) {
    const remarks = [
      chosen && ` in ${chosen.title}`,
      summed.cells !== cells.cells && `; ${summed.cells} by the sum over code points`,
      probed && probe.widths.size > 0 && `; ${probed.cells} on this terminal`,
    ];
    output.line(table.footing(totals.describe(cells.cells, remarks.filter(Boolean).join(''))));
    const widths = byTerminal.map((total) => total.cells);
    if (options.terminals) output.line(`\n${table.terminalTotals(widths, cells.cells)}`);
  }
  output.flush();
  probe?.finish();
  return 0;
}
