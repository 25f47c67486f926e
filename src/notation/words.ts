const WORD = /^(?:\/(?:\\.|[^\\/])+\/i?(?=\s|$)|(?:"(?:\\.|[^\\"])*"|\$?'(?:\\.|[^\\'])*'|\S)+)/s;

/** The first word of an argument, and the rest. Spaces within quotes or a `/regex/` do not end a word. */
export function splitWord(text: string): [word: string, rest: string] {
  const word = WORD.exec(text.trim())?.[0] ?? '';
  return [word, text.trim().slice(word.length).trim()];
}

/** Whether a text announces itself as something other than hex: quoted, a code point or a typed number. */
export function isMarkedLiteral(text: string): boolean {
  return /^\s*(?:"|\$?'|U\+[\da-f]|(?:[ui]8|[uif]\d\d[lb]e):)/i.test(text);
}
