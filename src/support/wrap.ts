/** Breaks ASCII text at spaces into lines of at most `width` characters; a longer word gets its own. */
export function wrapWords(text: string, width: number): string[] {
  return text.match(new RegExp(`\\S.{0,${Math.max(0, width - 1)}}(?=\\s|$)|\\S+`, 'g')) ?? [];
}
