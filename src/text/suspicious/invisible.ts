import { SUBDIVISION_FLAG } from '../glyph.js';
import { labelledName } from '../names.js';
import { lazyPattern } from '../width.js';
import type { FindingKind } from './finding.js';

/** A finding within a cluster: `count` code points, from the one at `index`. */
export interface Invisible {
  readonly index: number;
  readonly count: number;
  readonly kind: FindingKind;
  readonly name: string;
}

const scripts = (names: string): string =>
  names
    .split(' ')
    .map((name) => `\\p{scx=${name}}`)
    .join('');

/** Scripts whose spelling uses ZWJ and ZWNJ. */
const usesJoiners = lazyPattern(
  `^(?![\\0-\\u05ff])[${scripts('Arab Syrc Nkoo Mong Adlm Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Tibt Mymr Khmr')}]`,
);
const emoji = lazyPattern(String.raw`\p{Emoji}`);
const pictograph = lazyPattern(String.raw`\p{Extended_Pictographic}`);
const hasVariants = lazyPattern(
  `[\\p{Ideographic}\\p{Sm}\\uff01-\\uff1f\\u3001\\u3002${scripts('Mymr Mong Phag Egyp')}]`,
);
const selector = lazyPattern(String.raw`\p{Variation_Selector}`);
const bidi = lazyPattern(String.raw`\p{Bidi_Control}`);
const ignorable = lazyPattern(String.raw`[\p{DI}\ufff9-\ufffb]`);
const oddSpace = lazyPattern(String.raw`(?! )\p{Z}`);
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]/;
const TAG = /[\u{e0000}-\u{e007f}]/u;

function kindOf(characters: readonly string[], index: number): FindingKind | undefined {
  const [before = '', character, after = ''] = [
    characters[index - 1],
    characters[index],
    characters[index + 1],
  ];
  if (CONTROL.test(character)) return 'control';
  if (character === '\ufeff') return 'bom';
  if (bidi().test(character)) return 'bidi';
  if (oddSpace().test(character)) return 'space';
  if (TAG.test(character)) return SUBDIVISION_FLAG.test(characters.join('')) ? undefined : 'tag';
  if (selector().test(character)) {
    const base = character === '\ufe0e' || character === '\ufe0f' ? emoji() : hasVariants();
    return base.test(before) && !selector().test(before) ? undefined : 'variation-selector';
  }
  if (character === '\u200c' || character === '\u200d') {
    const joinsEmoji = character === '\u200d' && pictograph().test(characters[0]) && pictograph().test(after);
    const isSpelling = usesJoiners().test(characters[0]) && before !== character;
    return joinsEmoji || isSpelling ? undefined : 'zero-width';
  }
  return ignorable().test(character) ? 'zero-width' : undefined;
}

/** The code points of a cluster that cannot be seen and have no business there. */
export function invisiblesIn(cluster: string): Invisible[] {
  const characters = [...cluster];
  const found: Invisible[] = [];
  for (let index = 0; index < characters.length; index++) {
    const kind = kindOf(characters, index);
    if (!kind) continue;
    let count = 1;
    let name = labelledName(characters[index]);
    if (kind === 'tag') {
      while (TAG.test(characters[index + count] ?? '')) count++;
      const spelled = characters
        .slice(index, index + count)
        .map((tag) => String.fromCharCode((tag.codePointAt(0) ?? 0) & 0x7f));
      if (count > 1) name += ` and ${count - 1} more, which spell "${spelled.join('')}"`;
    }
    found.push({ index, count, kind, name });
    index += count - 1;
  }
  return found;
}
