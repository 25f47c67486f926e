// Bundles src/. esbuild splits it into chunks, so that each module exists once. Many files are slow to
// load, so each target of an import() gets one file, a part, with all the chunks that it may lack.
import { build, type Metafile, type OnLoadArgs, type OnLoadResult, type Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { toAscii, writeCode, writeFile } from './dist.js';
import { chunkAsExpression, PART_PARAMETERS } from './link.js';
import { ESBUILD_OPTIONS } from './options.js';

const MAIN = 'main.js';

/** The built form of src/support/packages.ts, which finds things in dist instead of node_modules. */
const BUILT_LOADERS = `
  export const loadPackage = (name) => $requirePackage(name);
  export const loadBuiltin = (name) => require(name);
  export const setV8Flag = (flag) => $setV8Flag(flag);
  export const readBundled = (name) => require('node:fs').readFileSync($dist + '/data/' + name);`;

function replacing(text: string, replacement: string) {
  return ({ path }: OnLoadArgs): OnLoadResult => {
    const source = readFileSync(path, 'utf8');
    if (!source.includes(text)) return { errors: [{ text: `${path} no longer holds "${text}"` }] };
    return { contents: source.replaceAll(text, replacement) };
  };
}

function loadSource({ path }: OnLoadArgs): OnLoadResult {
  const source = readFileSync(path, 'utf8');
  // Chunks receive copies of each other's exports, so one that is assigned later would go stale.
  const variable = /^export (let|var) \w+/m.exec(source)?.[0];
  if (variable) return { errors: [{ text: `${path}: "${variable}" can change; export a function instead` }] };
  // Escaping afterwards would shift the columns that the source map goes by.
  return { contents: toAscii(source), loader: 'ts' };
}

const SUBSTITUTIONS: Plugin = {
  name: 'substitutions',
  setup({ onLoad, onResolve }) {
    onLoad({ filter: /src[\\/]support[\\/]packages\.ts$/ }, () => ({ contents: BUILT_LOADERS }));
    onLoad({ filter: /\.ts$/ }, loadSource);
    // Ink imports string-width too, which is slow to load, so it shares hexv's copy.
    onResolve({ filter: /^string-width$/ }, () => ({ external: true }));
    // With DEV=true in the environment, Ink would look for React's debugger, which is not installed.
    onLoad({ filter: /[\\/]ink[\\/]build[\\/](ink|reconciler)\.js$/ }, replacing('isDev()', 'false'));
    // Ink would keep every string that it has ever measured or wrapped. The renderer has a bounded cache.
    onLoad(
      { filter: /[\\/]ink[\\/]build[\\/]measure-text\.js$/ },
      replacing('cache.set(', 'if (cache.size > 999) cache.clear(); cache.set('),
    );
    onLoad(
      { filter: /[\\/]ink[\\/]build[\\/]wrap-text\.js$/ },
      replacing('cache[cacheKey] = wrappedText;', ''),
    );
    // Yoga notes where it was loaded from, but carries its WebAssembly within itself.
    onLoad({ filter: /yoga-wasm-base64-esm\.js$/ }, replacing('import.meta.url', '""'));
  },
};

/** The chunks of each part, in the order in which they run, by the name of its last chunk. */
function planParts({ outputs }: Metafile): Map<string, string[]> {
  const names = Object.keys(outputs).filter((name) => name.endsWith('.js'));
  const importsOf = (name: string, kind: string): string[] =>
    outputs[name].imports.filter((edge) => edge.kind === kind && !edge.external).map(({ path }) => path);
  const withImports = (name: string, found = new Set<string>()): Set<string> => {
    if (!found.has(name)) for (const next of importsOf(name, 'import-statement')) withImports(next, found);
    return found.add(name);
  };

  const always = withImports(MAIN);
  const parts = new Map([[MAIN, [...always]]]);
  for (const entry of new Set(names.flatMap((name) => importsOf(name, 'dynamic-import')))) {
    const importers = names.filter((name) => importsOf(name, 'dynamic-import').includes(entry));
    const loadedBefore = importers.map((name) => withImports(name));
    const hasRun = (name: string): boolean => always.has(name) || loadedBefore.every((set) => set.has(name));
    parts.set(
      entry,
      [...withImports(entry)].filter((name) => !hasRun(name)),
    );
  }
  return parts;
}

/** Writes dist/parts and their source maps. Resolves to the files that went in. */
export async function buildProgram(): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    ...ESBUILD_OPTIONS,
    entryPoints: ['src/main.ts'],
    format: 'esm',
    splitting: true,
    sourcemap: 'external',
    sourcesContent: false,
    plugins: [SUBSTITUTIONS],
  });

  const chunks: Record<string, string> = {};
  const maps: Record<string, unknown> = {};
  for (const { path, text } of outputFiles) {
    if (path.endsWith('.map')) maps[basename(path, '.map')] = JSON.parse(text);
    else chunks[basename(path)] = chunkAsExpression(text);
  }

  const parts: Record<string, { name: string; firstLine: number }[]> = {};
  for (const [entry, names] of planParts(metafile)) {
    let code = `(async function(${PART_PARAMETERS}){"use strict";\n`;
    parts[entry] = names.map((name) => {
      const firstLine = code.split('\n').length;
      code += `await($chunks["${name}"]??=${chunks[name]});\n`;
      return { name, firstLine };
    });
    writeCode(`parts/${entry}`, `${code}return $chunks["${entry}"]})`);
  }
  writeFile('source-maps.json', JSON.stringify({ parts, maps }));
  return Object.keys(metafile.inputs);
}
