import { ignoreErrors } from '../support/errors.js';
import type { Encoding } from '../text/encoding.js';
import { chooseEncoding, formerEncoding } from '../text/encodings.js';
import { parsePattern, REGEX_FORM } from './pattern.js';

/** Text, a typed number or a comment; or else a mark that hexv 0.1 took for a mere gap. */
const KEPT_OR_GAP =
  /("(?:\\.|[^\\"])*"|'(?:\\.|[^\\'])*'|\b[uif]\d+[lb]e:[^\s,"]*|\b[ui]8:[^\s,"]*|\/\*.*?\*\/)|[-.:,;{}[\]()]/gis;

/**
 * A stored pattern, in a form that can be read today. hexv 0.1 took more characters in some encodings and more
 * punctuation in hex, so a pattern that is now refused is given the meaning that it had then.
 */
export function migratePattern(
  pattern: string,
  encodingName?: string,
): [pattern: string, encoding: Encoding] {
  const encoding = chooseEncoding(encodingName);
  const isReadable = ([text, within]: [string, Encoding]): boolean =>
    Boolean(ignoreErrors(() => parsePattern(text, within)));
  if (REGEX_FORM.test(pattern.trim())) {
    const fits = [...pattern].every((character) => encoding.encode(character.codePointAt(0) ?? 0));
    return [pattern, fits ? encoding : formerEncoding(encoding.name)];
  }
  if (isReadable([pattern, encoding])) return [pattern, encoding];
  const spaced = pattern.replace(KEPT_OR_GAP, (_, kept?: string) => kept ?? ' ');
  const former = formerEncoding(encoding.name);
  const readings: [string, Encoding][] = [
    [pattern, former],
    [spaced, encoding],
    [spaced, former],
  ];
  return readings.find(isReadable) ?? [pattern, encoding];
}
