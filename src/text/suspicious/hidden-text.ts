// Tag characters and variation selectors, which can carry a whole message unseen.
import { isUtf8 } from 'node:buffer';
import { labelledName } from '../names.js';
import { lazyPattern } from '../width.js';
import { characterAt, characterBefore, quoted, type Suspect } from './finding.js';

const BLACK_FLAG = '\u{1f3f4}';
/** England, Scotland and Wales are the only such flags that Unicode lists. */
const LISTED_FLAG = /^gb(?:eng|sct|wls)\x7f$/;
const FLAG_SHAPE = /^([a-z]{2})[a-z\d]{1,3}\x7f$/;

const emoji = lazyPattern(String.raw`(?![\0-\x7f])\p{Emoji}`);
const hasVariants = lazyPattern(
  String.raw`[\p{Ideographic}\p{Sm}\uff01-\uff1f\u3001\u3002\p{scx=Mymr}\p{scx=Mong}\p{scx=Phag}\p{scx=Egyp}]`,
);

const codeOf = (character: string): number => character.codePointAt(0) ?? 0;

function mayBeFlag(spelled: string): boolean {
  const [, country] = FLAG_SHAPE.exec(spelled) ?? [];
  if (!country) return false;
  return (
    new Intl.DisplayNames('en', { type: 'region', fallback: 'none' }).of(country.toUpperCase()) !== undefined
  );
}

/** What is wrong with a run of tag characters. */
export function strayTags(text: string, from: number, to: number): Suspect[] {
  const tags = [...text.slice(from, to)];
  const spelled = tags.map((tag) => String.fromCharCode(codeOf(tag) & 0x7f)).join('');
  const followsFlag = characterBefore(text, from) === BLACK_FLAG;
  if (followsFlag && LISTED_FLAG.test(spelled)) return [];
  const rest =
    tags.length > 1
      ? ` and ${tags.length - 1} more, which spell ${quoted(spelled.replace(/\x7f$/, ''))}`
      : '';
  const keepsFlag = followsFlag && mayBeFlag(spelled.slice(0, spelled.indexOf('\x7f') + 1));
  return [{ from, to, kind: 'tag', name: labelledName(tags[0]) + rest, fix: keepsFlag ? undefined : '' }];
}

function selects(base: string, selector: string, next: string): boolean {
  if (selector === '\ufe0e' || selector === '\ufe0f')
    return emoji().test(base) || (/[\d#*]/.test(base) && next === '\u20e3');
  return base > '\x7f' && hasVariants().test(base);
}

/** There are 256 selectors, so each can stand for a byte. */
function messageIn(selectors: readonly string[]): string | undefined {
  const bytes = Buffer.from(
    selectors.map(codeOf).map((code) => (code > 0xffff ? code - 0xe00f0 : code - 0xfe00)),
  );
  const message = bytes.toString();
  return bytes.length > 1 && isUtf8(bytes) && /^[^\0-\x08\x0b-\x1f]+$/.test(message) ? message : undefined;
}

/** Those of a run of variation selectors that select nothing. */
export function straySelectors(text: string, from: number, to: number): Suspect[] {
  const selectors = [...text.slice(from, to)];
  const base = characterBefore(text, from);
  const skipped = selects(base, selectors[0], characterAt(text, to)) ? 1 : 0;
  const message = messageIn(selectors) ?? messageIn(selectors.slice(skipped));
  const found: Suspect[] = [];
  let end = from;
  selectors.forEach((selector, index) => {
    const start = end;
    end += selector.length;
    if (index < skipped) return;
    // Unicode gives variants to more characters with each version, such as quotation marks and script capitals.
    const maySelect = index === 0 && base > '\u2000' && selector <= '\ufe0d' && selector.length === 1;
    let name: string | undefined;
    if (index === skipped && message !== undefined)
      name = `${labelledName(selector)} starts a run that spells ${quoted(message)}`;
    else if (selectors.length === 1 && /[\d#*]/.test(base)) {
      const [before] = /[!-~]*$/.exec(text.slice(Math.max(0, from - 20), from)) ?? [];
      const [after] = /^[!-~]*/.exec(text.slice(to, to + 20)) ?? [];
      name = `${labelledName(selector)} hides in "${before}${after}"`;
    }
    found.push({ from: start, to: end, kind: 'variation-selector', name, fix: maySelect ? undefined : '' });
  });
  return found;
}
