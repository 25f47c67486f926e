// Bundles src/ into dist/. docs/architecture.md explains the three kinds of output.
import asc from 'assemblyscript/asc';
import { build, transform, type BuildOptions, type Plugin } from 'esbuild';
import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { HEAVY_PACKAGES } from '../src/support/packages.js';
import { thirdPartyNotices } from './notices.js';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  minifySyntax: true,
  metafile: true,
  legalComments: 'none',
  outdir: 'dist',
  define: { 'process.env.NODE_ENV': '"production"' },
} satisfies BuildOptions;

function external(filter: RegExp, path: string): Plugin {
  return { name: 'external', setup: (b) => b.onResolve({ filter }, () => ({ path, external: true })) };
}

function omitted(filter: RegExp): Plugin {
  return {
    name: 'omitted',
    setup(b) {
      b.onResolve({ filter }, ({ path }) => ({ path, namespace: 'omitted' }));
      b.onLoad({ filter, namespace: 'omitted' }, () => ({ contents: '' }));
    },
  };
}

function replaced(filter: RegExp, contents: string): Plugin {
  return { name: 'replaced', setup: (b) => b.onLoad({ filter }, () => ({ contents })) };
}

/** Writes a part in the form that launcher.cjs loads, with the bytecode of all its functions beside it. */
function writePart(path: string, code: string): void {
  const source = `(function(module,exports,require,__dirname,importUi){${code}\n})`;
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  // V8 accepts bytecode only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  writeFileSync(path, source);
  writeFileSync(`${path}.cache`, script.createCachedData());
}

/** esbuild splits only ES modules, but Node starts sooner from CommonJS: split first, then convert. */
async function buildCore() {
  const result = await build({
    ...common,
    entryPoints: { main: 'src/main.ts' },
    format: 'esm',
    splitting: true,
    chunkNames: 'part-[name]-[hash]',
    write: false,
    outExtension: { '.js': '.cjs' },
    plugins: [
      // commander loads this for subcommands that are programs, which hexv has none of.
      omitted(/^node:child_process$/),
      external(/\/ui\/chrome\.js$/, './ui.mjs'),
      replaced(
        /support[\\/]packages\.ts$/,
        'export const loadPackage = (name) => module.require(`./${name}.cjs`);' +
          'export const loadBuiltin = (name) => module.require(name);' +
          'export const readBundled = (name) => module.require("node:fs").readFileSync(`${__dirname}/${name}`);',
      ),
    ],
  });
  for (const file of result.outputFiles) {
    const { code } = await transform(file.text.replaceAll('import("./ui.mjs")', 'importUi()'), {
      format: 'cjs',
      minifyWhitespace: true,
      minifySyntax: true,
      target: 'node20',
      supported: { 'dynamic-import': false },
    });
    writePart(file.path, code);
  }
  return result;
}

/** Ink and Yoga use top-level await, so this part has to stay an ES module. */
function buildUi() {
  return build({
    ...common,
    entryPoints: { ui: 'src/ui/chrome.tsx' },
    format: 'esm',
    outExtension: { '.js': '.mjs' },
    banner: { js: 'import{createRequire as r$}from"node:module";const require=r$(import.meta.url);' },
    plugins: [
      replaced(/ink[\\/]build[\\/]devtools\.js$/, ''),
      replaced(
        /node_modules[\\/]string-width[\\/]index\.js$/,
        'const name = "./string-width.cjs"; export default require(name).default;',
      ),
    ],
  });
}

function buildHeavyPackages() {
  return build({
    ...common,
    entryPoints: Object.fromEntries(HEAVY_PACKAGES.map((name) => [name, name])),
    format: 'cjs',
    charset: 'utf8',
    outExtension: { '.js': '.cjs' },
  });
}

async function buildKernels() {
  const flags = '-O3 --runtime stub --importMemory --noExportMemory --enable simd --noAssert --use abort=';
  const { error, stderr } = await asc.main([
    'src/kernels/assembly/index.ts',
    '-o',
    'dist/kernels.wasm',
    ...flags.split(' '),
  ]);
  if (error) throw new Error(stderr.toString());
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const results = await Promise.all([buildCore(), buildUi(), buildHeavyPackages()]);
await buildKernels();
const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(inputs));
copyFileSync('scripts/launcher.cjs', 'dist/hexv.cjs');
chmodSync('dist/hexv.cjs', 0o755);
