// Which characters pass for which.
import { loadPackage } from '../../support/packages.js';
import { lazyPattern } from '../width.js';

/** Letters of the European scripts that no common font tells apart, each set led by the Latin one. */
const CLOSE_TWINS = [
  'a\u0430\u03b1 c\u0441\u03f2 d\u0501 e\u0435 h\u04bb\u0570 i\u0456\u03b9',
  'j\u0458\u03f3 l\u04cf n\u0578 o\u043e\u03bf\u0585 p\u0440\u03c1 q\u051b',
  's\u0455 u\u03c5\u057d v\u0475\u03bd w\u051d x\u0445 y\u0443',
  'A\u0410\u0391 B\u0412\u0392 C\u0421\u03f9 E\u0415\u0395 H\u041d\u0397 I\u0406\u0399',
  'J\u0408 K\u041a\u039a M\u041c\u039c N\u039d O\u041e\u039f\u0555 P\u0420\u03a1',
  'S\u0405\u054f T\u0422\u03a4 X\u0425\u03a7 Y\u04ae\u03a5 Z\u0396 \u00eb\u0451',
  '\u00ef\u0457',
].flatMap((row) => row.split(' '));

const SCRIPTS = ['Latin', 'Cyrillic', 'Greek', 'Armenian'].map((name) => ({
  name,
  pattern: lazyPattern(`^(?=\\p{L})\\p{sc=${name}}`),
}));

/** Remembers a function of one character. Text in any language has few distinct ones. */
export function perCharacter<Value>(compute: (character: string) => Value): (character: string) => Value {
  const known = new Map<number, Value>();
  return (character) => {
    const code = character.codePointAt(0) ?? -1;
    let value = known.get(code);
    if (value === undefined) {
      if (known.size > 0xffff) known.clear();
      known.set(code, (value = compute(character)));
    }
    return value;
  };
}

/** Latin, Cyrillic, Greek or Armenian for a letter of one of those, and otherwise nothing. */
export const europeanScriptOf = perCharacter(
  (character) => SCRIPTS.find(({ pattern }) => pattern().test(character))?.name ?? '',
);

const closeTwinsOf = perCharacter((letter) => [...(CLOSE_TWINS.find((set) => set.includes(letter)) ?? '')]);

/** The letter of a European script that looks just like this one. */
export function closeTwinOf(letter: string, script: string): string | undefined {
  return closeTwinsOf(letter).find((twin) => europeanScriptOf(twin) === script);
}

/** UTS #39 takes some ASCII characters to stand for others, and these for pairs. */
const ASCII_FOR: Record<string, string> = { rn: 'm', "''": '"', 'º/₀': '%' };
/** Those that UTS #39 has gained since the package's data, up to Unicode 17, each set led by the ASCII. */
const NEWER_TWINS = [
  '3\u0969\u0ae9\u2c9c\u2cc4 6\u2cd3\u03ec\u2cdc 9\u2ccb -\u2cbb :\u{11dd9} /\u2cc7',
  '+\u{1e6e9} b\u{16eb6} B\u2c82 c\u1004\u105a f\u0192 i\u2c93\u0582',
  'l\u04cf\u{11dda}\u{11de1}\u{16eaa} o\u09e6\u0b66\u17e0\u{114d0}\u03ed O\u0ce6\u{11de0} p\u00fe\u01bf\u03f8\u2ccf P\u2cce s\u0d1f',
  'w\u2cbd\u0448 y\u2ca9',
].flatMap((row) => row.split(' '));
const ONE_ASCII = /^[!-~]$/;
/** Full-width, small and mathematical forms. The rest of NFKC, such as ² and ª, deceives nobody. */
const STYLED = /[\uff01-\uff5e\ufe50-\ufe6b\u{1cc00}-\u{1d7ff}]/u;
const digit = lazyPattern(String.raw`\p{N}`);

/** The ASCII character that another passes for, by UTS #39, or nothing. */
export const asciiTwinOf = perCharacter((character) => {
  if (character < '\xa1') return '';
  const plain = character.normalize('NFKC');
  if (STYLED.test(character) && ONE_ASCII.test(plain)) return plain;
  const prototype =
    NEWER_TWINS.find((set) => set.includes(character))?.[0] ?? loadPackage('unhomoglyph')(character);
  const twin = ASCII_FOR[prototype] ?? prototype;
  if (!ONE_ASCII.test(twin)) return closeTwinOf(character, 'Latin')?.replace(/[^!-~]/, '') ?? '';
  if (ONE_ASCII.test(plain)) return plain;
  if (digit().test(character)) return twin === 'l' ? '1' : twin === 'O' ? '0' : twin;
  return twin === 'l' && character !== character.toLowerCase() ? 'I' : twin;
});
