import { HexvError } from '../support/errors.js';
import { didYouMean } from '../support/suggest.js';
import { codePointLabel } from '../support/units.js';
import { ascii, utf8, type Encoding } from './encoding.js';

const ENCODINGS = [utf8, ascii];

export const ENCODING_NAMES = ENCODINGS.map(({ name }) => name);

function simplified(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, '');
}

/** Finds an encoding, whatever the case and dashes of its name. */
export function encodingNamed(name: string): Encoding {
  const encoding = ENCODINGS.find((candidate) => simplified(candidate.name) === simplified(name));
  if (!encoding) throw new HexvError(`unknown encoding "${name}"${didYouMean(name, ENCODING_NAMES)}`);
  return encoding;
}

/** The bytes of `text`. A character that the encoding lacks is an error, never a `?`. */
export function encodeText(text: string, encoding: Encoding): Buffer {
  return Buffer.concat(
    Array.from(text, (character) => {
      const codePoint = character.codePointAt(0) ?? 0;
      const bytes = encoding.encode(codePoint);
      if (!bytes) throw new HexvError(`${encoding.name} cannot hold ${codePointLabel(codePoint)}`);
      return bytes;
    }),
  );
}
