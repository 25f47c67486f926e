// How the source, run as it is, finds what it loads late. scripts/build/program.ts has the built form.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** The build bundles each package that is a key here, with any .wasm file beside its code. */
interface HeavyPackages {
  '@alexaltea/capstone-js': () => Promise<unknown>;
  chardet: typeof import('chardet');
  commander: typeof import('commander');
  entities: typeof import('entities');
  'file-type': typeof import('file-type');
  'iconv-lite': typeof import('iconv-lite');
  ignore: typeof import('ignore');
  'js-crc': typeof import('js-crc');
  'js-yaml': typeof import('js-yaml');
  re2js: typeof import('re2js');
  'string-width': typeof import('string-width');
  unhomoglyph: (text: string) => string;
  'unicode-name': typeof import('unicode-name');
  'unicode-script': typeof import('unicode-script');
  'unicode-segmenter/grapheme': typeof import('unicode-segmenter/grapheme');
  'xz-decompress': typeof import('xz-decompress');
}

interface Builtins {
  'node:child_process': typeof import('node:child_process');
  'node:crypto': typeof import('node:crypto');
  'node:net': typeof import('node:net');
  'node:os': typeof import('node:os');
  'node:tty': typeof import('node:tty');
  'node:v8': typeof import('node:v8');
  'node:zlib': typeof import('node:zlib');
}

const load = createRequire(import.meta.url);

/** Loads a package at the moment of need. Synchronous, because that moment can be the middle of a frame. */
export function loadPackage<Name extends keyof HeavyPackages>(name: Name): HeavyPackages[Name] {
  return load(name) as HeavyPackages[Name];
}

/** The same for those of Node's modules that take milliseconds to load. */
export function loadBuiltin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  return load(name) as Builtins[Name];
}

/** The build needs the usual value too, because its saved bytecode loads only under that. */
export function setV8Flag({ name, wanted }: { name: string; usual: number; wanted: number }): void {
  loadBuiltin('node:v8').setFlagsFromString(`--${name}=${wanted}`);
}

/** A file that scripts/build/data-files.ts lists. */
export function readBundled(name: string): Buffer {
  return readFileSync(new URL(`../../dist/data/${name}`, import.meta.url));
}
