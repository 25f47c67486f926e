import { utf8, type Encoding } from '../../text/encoding.js';
import { chooseEncoding } from '../../text/encodings.js';
import { Segmenter } from '../../text/segmenter.js';

export interface TextOptions {
  readonly encoding?: string;
  readonly ambiguous?: string;
}

/** The start of a file, for its byte-order mark. */
interface Headed {
  head(): Uint8Array;
}

/** For text that is typed: UTF-8 unless another encoding is named. */
export function encodingFor({ encoding }: TextOptions, file?: Headed): Encoding {
  return encoding === undefined ? utf8 : chooseEncoding(encoding, file && (() => file.head()));
}

/** For text that is read, whose byte-order mark may choose the encoding. */
export function segmenterFor({ encoding, ambiguous }: TextOptions, file: Headed): Segmenter {
  return new Segmenter(
    chooseEncoding(encoding, () => file.head()),
    ambiguous === 'wide',
  );
}
