/** A piece of work to measure. */
export interface Row {
  /** Its name, which is the first cell of its lines. */
  readonly work: string;
  /** The programs that must be on PATH. */
  readonly needs?: readonly string[];
  /** The other cells of each of its lines. */
  measure(): string[][] | Promise<string[][]>;
}

export interface Table {
  /** It picks the table on the command line, and marks its place in the page. */
  readonly name: string;
  readonly heading: readonly string[];
  readonly rows: readonly Row[];
}

export const lineOf = (cells: readonly string[]): string =>
  `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

export const headingOf = ({ heading }: Table): string[] => [
  lineOf(heading),
  lineOf(heading.map(() => '---')),
];

export const duration = (ms: number): string =>
  ms < 999.5 ? `${Number(ms.toPrecision(3))} ms` : `${(ms / 1000).toFixed(2)} s`;
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;
export const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
