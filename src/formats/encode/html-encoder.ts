import { HexvError } from '../../support/errors.js';
import { hexOffset, spacedHex } from '../../support/units.js';
import { utf8, utf8Length } from '../../text/encoding.js';
import { decodeText } from '../../text/preview.js';
import { NO_TEXT, type Encoder } from './encoder.js';

const NAMED: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

// U+0080 to U+009F stay as they are: HTML reads their numbers as Windows-1252.
const SPECIAL = /[&<>"']|[^ -~\x80-\x9f]/gu;
const ANY = /[^\x80-\x9f]/gu;

/** UTF-8 text as HTML character references. */
export class HtmlEncoder implements Encoder {
  /** The start of a character that the next block may finish. */
  private held = NO_TEXT;

  constructor(
    private readonly escapesAll = false,
    private offset = 0,
  ) {}

  push(bytes: Uint8Array): Uint8Array {
    const all = Buffer.concat([this.held, bytes]);
    const back = [1, 2, 3].find((count) => all[all.length - count] >= 0xc0);
    const whole = back && utf8Length(all[all.length - back]) > back ? all.length - back : all.length;
    this.held = all.subarray(whole);
    return this.encode(all.subarray(0, whole));
  }

  end(): Uint8Array {
    const { held } = this;
    this.held = NO_TEXT;
    return this.encode(held);
  }

  private encode(bytes: Buffer): Buffer {
    const text = decodeText(bytes, utf8, (index) => {
      const byte = spacedHex(bytes.subarray(index, index + 1));
      throw new HexvError(
        `html carries only UTF-8 text, not the byte ${byte} at ${hexOffset(this.offset + index)}`,
      );
    });
    this.offset += bytes.length;
    const reference = (character: string): string =>
      NAMED[character] ?? `&#x${character.codePointAt(0)?.toString(16).toUpperCase()};`;
    return Buffer.from(text.replace(this.escapesAll ? ANY : SPECIAL, reference));
  }
}
