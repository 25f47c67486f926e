import { orderedValues, plainValues, type Values } from '../../../analysis/values.js';
import { salvage } from '../../../bytes/salvage.js';
import type { Box, Canvas, Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { clamp } from '../../../support/units.js';
import { clusterAt } from '../../../text/text-window.js';
import type { EditorState } from '../../core/state.js';
import { clusterLines, ROOMY, type Line } from './cluster-lines.js';
import { measuredWidths } from './probe.js';

const LONGEST_VALUE = 16;
const ORDERED_ROWS = [
  ['u16', 'i16', 'f16'],
  ['u32', 'i32'],
  ['f32', 'IPv4'],
  ['u64'],
  ['i64'],
  ['f64'],
  ['time'],
  ['GUID'],
];
const GUTTER = 5;
const VALUE_COLUMN = 37;

/** A line of the panel; a heading is drawn over a rule. Each part starts at its own column. */
interface PanelLine {
  readonly parts: readonly (readonly [x: number, spans: Line])[];
  readonly isHeading?: boolean;
}

const plain = (spans: Line): PanelLine => ({ parts: [[0, spans]] });
const widthOf = (spans: Line): number =>
  spans
    .map(([text]) => text)
    .join('')
    .trimEnd().length;
const heading = (spans: Line): PanelLine => ({
  parts: [[2, spans.length > 0 ? [[' '], ...spans, [' ']] : []]],
  isHeading: true,
});

function valueLines(
  { buffer: { document }, view: { cursor } }: EditorState,
  { theme }: GridLook,
  width: number,
): PanelLine[] {
  const read = salvage(
    document,
    cursor,
    Math.min(document.stretchesIn({ from: cursor, to: cursor })[0].to, cursor + LONGEST_VALUE),
  );
  const bytes = read.bytes.subarray(0, (read.missing[0]?.from ?? Infinity) - cursor);
  const label = (name: string): Span => [`${name} `, theme.muted];
  const spans = (values: Values, names: string[]): Span[] =>
    names.flatMap((name): Span[] => [
      label(name),
      values[name] === undefined ? ['-  ', theme.muted] : [`${values[name]}  `],
    ]);
  const row = (names: string[], columns: Values[]): PanelLine => ({
    parts: [
      [0, [label(names[0])]],
      ...columns.map(
        (values, index) => [GUTTER + index * VALUE_COLUMN, spans(values, names).slice(1)] as const,
      ),
    ],
  });

  const [simple, little, big] = [plainValues(bytes), orderedValues(bytes, true), orderedValues(bytes, false)];
  const [byte, leb] = [spans(simple, ['bits', 'u8', 'i8']), spans(simple, ['ULEB128', 'SLEB128'])];
  const [littleTitle, bigTitle]: Line[] = [
    [[' little-endian ', theme.accent]],
    [[' big-endian ', theme.accent]],
  ];
  if (width >= ROOMY) {
    const titles: PanelLine = {
      parts: [
        [GUTTER - 1, littleTitle],
        [GUTTER + VALUE_COLUMN - 1, bigTitle],
      ],
      isHeading: true,
    };
    const first =
      widthOf([...byte, ...leb]) <= width ? [plain([...byte, ...leb])] : [plain(byte), plain(leb)];
    return [titles, ...first, ...ORDERED_ROWS.map((names) => row(names, [little, big]))];
  }
  const section = (title: Line, values: Values): PanelLine[] => [
    { parts: [[2, title]], isHeading: true },
    ...ORDERED_ROWS.map((names) => row(names, [values])),
  ];
  const lebs = widthOf(leb) <= width ? [plain(leb)] : [plain(leb.slice(0, 2)), plain(leb.slice(2))];
  return [heading([]), plain(byte), ...lebs, ...section(littleTitle, little), ...section(bigTitle, big)];
}

/** The text column is about clusters, and so is anything but ASCII that `:probe` has just measured. */
function suitsCluster(state: EditorState): boolean {
  const { buffer, view } = state;
  const glyph = clusterAt(buffer.document, buffer.segmenter, view.cursor)?.glyph;
  return view.column === 'text' || (glyph?.ascii === 0 && measuredWidths.get(state).has(glyph.text));
}

/** Draws the cluster under the cursor and the values there. If both do not fit, the cursor's column says which is first. */
export function paintInspector(
  canvas: Canvas,
  state: EditorState,
  look: GridLook,
  box: Box,
  bottom: number,
): void {
  const { title, lines } = clusterLines(state, look, box.width);
  const cluster = [heading(title), ...lines.map(plain)];
  const values = valueLines(state, look, box.width);
  // Where there is room, the values keep their place while the cluster's lines come and go.
  const gap = box.height - cluster.length - values.length;
  const all =
    gap < 0 && !suitsCluster(state)
      ? [...values, ...cluster]
      : [...cluster, ...Array<PanelLine>(Math.max(0, gap)).fill(plain([])), ...values];
  all.slice(0, clamp(bottom - box.y, 0, box.height)).forEach((line, row) => {
    const { parts, isHeading } = line;
    const y = box.y + row;
    if (isHeading) canvas.write(box.x, y, look.symbols.rule.repeat(box.width), look.theme.muted);
    for (const [x, spans] of parts) {
      canvas.writeSpans(box.x + x, y, spans, box.x + box.width);
      // A number that has lost its last digits must not pass for whole.
      if (values.includes(line) && x + widthOf(spans) > box.width)
        canvas.write(box.x + box.width - 1, y, look.symbols.unfit, look.theme.warning);
    }
  });
}
