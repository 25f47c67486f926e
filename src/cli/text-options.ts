import { MAX_COLUMNS } from '../grid/layout.js';
import { parseCount } from '../notation/number.js';
import { HexvError } from '../support/errors.js';
import { utf8, type Encoding } from '../text/encoding.js';
import { encodingNamed } from '../text/encodings.js';
import { Segmenter } from '../text/segmenter.js';

export interface TextOptions {
  readonly encoding?: string;
  readonly ambiguous?: string;
}

export function encodingFor({ encoding }: TextOptions): Encoding {
  return encoding === undefined ? utf8 : encodingNamed(encoding);
}

export function segmenterFor(options: TextOptions): Segmenter {
  return new Segmenter(encodingFor(options), options.ambiguous === 'wide');
}

export function parseColumns(text: string): number {
  const columns = parseCount(text);
  if (columns < 1 || columns > MAX_COLUMNS)
    throw new HexvError(`a row takes 1 to ${MAX_COLUMNS} columns, not ${columns}`);
  return columns;
}
