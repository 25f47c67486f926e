import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

export function writeFile(name: string, contents: string | Uint8Array): void {
  const path = join('dist', name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** The launcher reads code as Latin-1, which is quickest. esbuild escapes all but regular expressions. */
export function toAscii(code: string): string {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Writes code for the launcher to run, with the bytecode of all its functions beside it. */
export function writeCode(name: string, code: string): void {
  const source = toAscii(code);
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename: name });
  // V8 accepts bytecode only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  writeFile(name, source);
  writeFile(`${name}.cache`, script.createCachedData());
}
