const [SPACE, DOT] = Buffer.from(' .');

/** In 80 columns, PowerShell shows this many characters of a row, and then `…`. */
const UNCUT = 13;

const isPrintable = (byte: number): boolean => byte >= 0x20 && byte < 0x7f;

function table(exceptions: Record<number, string> = {}): Uint8Array {
  return Uint8Array.from(
    { length: 256 },
    (_, byte) => exceptions[byte]?.charCodeAt(0) ?? (isPrintable(byte) ? byte : DOT),
  );
}

/** What programs show for each byte. A dot stands for any character beyond ASCII, too. */
export const ASCII_TEXT = table();
export const TCPDUMP_TEXT = table({ 0x20: '.' });
const WINDOWS_TEXT = table({ 0xa0: ' ' });
const POWERSHELL_TEXT = table({ 0: ' ', 0xa0: ' ' });
const HEXYL_SPACES = { 9: '_', 10: '_', 12: '_', 13: '_' };

export const USUAL_TEXTS = [ASCII_TEXT, TCPDUMP_TEXT, WINDOWS_TEXT, POWERSHELL_TEXT];
export const HEXYL_TEXTS = [table({ ...HEXYL_SPACES, 0: '0' }), table(HEXYL_SPACES)];
/** What `xxd -E` shows. */
export const EBCDIC_TEXT = Buffer.from(
  '.'.repeat(64) +
    ' ...........<(+|&.........!$*);~-/.........,%_>?.........`:#@\'="' +
    '.abcdefghi.......jklmnopqr^.......stuvwxyz...[...............]..' +
    '{ABCDEFGHI......}JKLMNOPQR......\\.STUVWXYZ......0123456789......',
);

/**
 * Whether `text` is these bytes as `shown` has them. Runs of spaces count as one, as they may have been
 * collapsed. A space may follow every eight bytes, `…` may cut the text short, and `;` may start a comment.
 */
export function showsBytes(text: string, bytes: Uint8Array, shown: Uint8Array): boolean {
  const mayBeCut = bytes.length <= 16 && text.endsWith('…');
  let at = 0;
  for (let index = 0; index < bytes.length; index++) {
    const expected = shown[bytes[index]];
    const wasSpace = at === 0 || text[at - 1] === ' ';
    if (expected === SPACE || index % 8 === 0) while (text[at] === ' ') at++;
    if (mayBeCut && index >= UNCUT && at === text.length - 1) return true;
    if (expected === SPACE) {
      if (!wasSpace && at < text.length && text[at - 1] !== ' ') return false;
      continue;
    }
    if (at === text.length) return false;
    const found = text.charCodeAt(at++);
    if (found !== expected && !(expected === DOT && found >= 0x7f)) return false;
  }
  return at === text.length || /^ +;/.test(text.slice(at));
}

/** How many characters of `text` are not those of the bytes, as after an edit to the hex alone. */
export function differences(text: string, bytes: Uint8Array): number {
  const expected = Buffer.from(bytes.map((byte) => ASCII_TEXT[byte]))
    .toString('latin1')
    .trim();
  let count = Math.abs(text.length - expected.length);
  for (let index = Math.min(text.length, expected.length) - 1; index >= 0; index--)
    if (text[index] !== expected[index]) count++;
  return count;
}

/** The same for the text between two borders, where hexv draws whole characters and stand-ins. */
export function framedDifferences(text: string, bytes: Buffer): number {
  if (/^[ -~]*$/.test(text)) {
    // In an ASCII terminal, these stand in for what it cannot draw.
    const isShown = (byte: number, index: number): boolean =>
      text.charCodeAt(index) === ASCII_TEXT[byte] ||
      (!isPrintable(byte) && /[_!^~0]/.test(text[index] ?? ''));
    if (bytes.every(isShown) && text.slice(bytes.length).trim() === '') return 0;
    const trimmed = text.trim();
    const mayBeCollapsed = !text.includes('  ');
    return mayBeCollapsed && showsBytes(trimmed, bytes, ASCII_TEXT)
      ? 0
      : Math.max(1, differences(trimmed, bytes));
  }
  // Characters and bytes no longer pair off, so only the order of the characters is compared.
  const decoded = bytes.toString();
  const letters = (from: string): string => from.replace(/[^!-\-/-~]/g, '');
  const wide = [...text.replace(/[ -~·▯◌…•×⋄┊]/g, '')];
  const missing = wide.filter((character) => !decoded.includes(character));
  return missing.length + differences(letters(text), Buffer.from(letters(decoded)));
}

/** Whether the text in hexyl's box, eight characters to a panel, has each printable byte in its place. */
export function showsInPanels(text: string, bytes: Uint8Array, mayBeCollapsed: boolean): boolean {
  const isShown = (byte: number, character = ''): boolean =>
    isPrintable(byte) ? character === String.fromCharCode(byte) : /[^ -~]|[._0]/.test(character);
  const shows = (characters: string[], some: Uint8Array): boolean =>
    some.every((byte, index) => isShown(byte, characters[index])) &&
    characters.slice(some.length).join('').trim() === '';
  const inPanels = [...text].filter((_, index) => index % 9 !== 8);
  if (!mayBeCollapsed || (inPanels.length === bytes.length && bytes.length % 8 === 0))
    return shows(inPanels, bytes);
  // Only the order of the other characters is left.
  const solid = bytes.filter((byte) => byte !== SPACE);
  return [/[ ┊]/g, /[ |]/g].some((gaps) => shows([...text.replace(gaps, '')], solid));
}
