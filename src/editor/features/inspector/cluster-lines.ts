import { salvage } from '../../../bytes/salvage.js';
import type { Span } from '../../../grid/canvas.js';
import type { GridLook } from '../../../grid/rows.js';
import { BOLD, PLAIN } from '../../../grid/style.js';
import { spacedHex } from '../../../support/units.js';
import { wrapWords } from '../../../support/wrap.js';
import { explainWidth } from '../../../text/explain.js';
import { ClusterMemo, factsOf, lengths, normalForms, type ClusterFacts } from '../../../text/facts.js';
import { Kind } from '../../../text/glyph.js';
import { clustersOf } from '../../../text/joining.js';
import type { Segmenter } from '../../../text/segmenter.js';
import { briefVerdict } from '../../../text/terminals/verdict.js';
import { clusterAt } from '../../../text/text-window.js';
import { safeText } from '../../core/draw/look.js';
import type { EditorState } from '../../core/state.js';
import { measuredWidths } from './probe.js';

export type Line = readonly Span[];

/** From this width on, a code point's name shares its line. */
export const ROOMY = 76;

const memos = new WeakMap<Segmenter, ClusterMemo<ClusterFacts>>();

function widthsLine(facts: ClusterFacts, measured: number | undefined, { theme }: GridLook): Span[] {
  const entry = (label: string, width: number | undefined): Span[] => [
    [`${label} `, theme.muted],
    width === undefined
      ? ['? (:probe)', theme.muted]
      : width === facts.width
        ? [`${width}  `]
        : [`${width}!  `, theme.warning | BOLD],
  ];
  return [
    ...entry('string-width', facts.stringWidth),
    ...entry('sum', facts.summedWidth),
    ...entry('terminal', measured),
  ];
}

function codePointLines({ codePoints }: ClusterFacts, width: number, { theme }: GridLook): Line[] {
  return codePoints.flatMap(({ codePoint, hex, category, eastAsianWidth, script, name }): Line[] => {
    const columns: Span[] = [
      [codePoint.padEnd(8), theme.accent],
      [hex.replace(/..(?!$)/g, '$& ').padEnd(12)],
      [`${category} ${eastAsianWidth.padEnd(2)} ${script.padEnd(9)} `, theme.muted],
    ];
    return width >= ROOMY
      ? [[...columns, [name]]]
      : [columns, ...wrapWords(name, width - 2).map((part): Line => [[`  ${part}`]])];
  });
}

/** The inspector's title, and its lines on the cluster under the cursor. What matters most comes first. */
export function clusterLines(
  state: EditorState,
  look: GridLook,
  width: number,
): { title: Line; lines: Line[] } {
  const { document, segmenter } = state.buffer;
  const cluster = clusterAt(document, segmenter, state.view.cursor);
  if (!cluster || cluster.glyph.kind === Kind.Missing)
    return { title: [[cluster ? 'cannot be read' : 'end of file']], lines: [] };

  const { glyph, from, to } = cluster;
  if (!memos.has(segmenter)) memos.set(segmenter, new ClusterMemo());
  const { bytes } = salvage(document, from, to);
  const facts = (memos.get(segmenter) as ClusterMemo<ClusterFacts>).get(glyph, bytes, 0, bytes.length, () =>
    factsOf(glyph, bytes, segmenter),
  );
  const prose = (text: string, style = PLAIN): Line[] =>
    wrapWords(text, width).map((part) => [[part, style]]);
  if (facts.text === null)
    return {
      title: [[`invalid ${segmenter.encoding.name}`, look.theme.warning | BOLD]],
      lines: prose(facts.reason),
    };

  // The cells that a terminal would give such a text say nothing about the file.
  if (segmenter.encoding.table && clustersOf(glyph.text).length > 1)
    return {
      title: [[safeText(state, `an entry of ${segmenter.encoding.name}`), BOLD]],
      lines: prose(safeText(state, `${spacedHex(bytes)} is "${glyph.text}"`)),
    };

  const shape: Span[] = glyph.drawn !== '' && look.symbols.unicode ? [[glyph.drawn], [' ']] : [];
  const name = look.symbols.unicode ? facts.name : facts.name?.replace(/[^ -~]/g, '?');
  return {
    title: [...shape, [name ?? 'grapheme cluster', BOLD]],
    lines: [
      // The verdict says what the reason would add on a character's age, in less room.
      ...prose(explainWidth(glyph.text, glyph.width, segmenter.ambiguousWide)),
      widthsLine(facts, measuredWidths.get(state).get(glyph.text), look),
      ...(glyph.text < '\x80' && glyph.text.length === 1
        ? []
        : prose(briefVerdict(glyph, segmenter.ambiguousWide, width))),
      ...prose(
        `${lengths(facts.length, facts.utf16Units, facts.codePoints.length, facts.width)}; ${normalForms(facts)}`,
        look.theme.muted,
      ),
      ...codePointLines(facts, width, look),
    ],
  };
}
