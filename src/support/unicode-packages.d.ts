// These packages ship no types.
declare module 'unicode-name' {
  export function unicodeReadableName(character: string): string | undefined;
  export function unicodeSequenceName(sequence: string): string | undefined;
}

declare module 'unicode-script' {
  export function unicodeScript(character: string): string | undefined;
}
