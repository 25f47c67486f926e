// Bundles src/ into dist/. docs/architecture.md explains the kinds of output.
import asc from 'assemblyscript/asc';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { COMMANDS } from '../src/cli/commands/index.js';
import { HEAVY_PACKAGES } from '../src/support/packages.js';
import { codePointTable } from './code-point-table.js';
import { thirdPartyNotices } from './notices.js';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: !process.env.HEXV_DEBUG,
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
function writePart(name: string, code: string): void {
  // esbuild leaves regular expressions as they are written. ASCII alone is the quickest to read.
  const ascii = code.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const source = `(function(module,exports,require,__dirname,importUi){${ascii}\n})`;
  setFlagsFromString('--no-lazy');
  const script = new Script(source);
  // V8 accepts bytecode only under the flags that it was saved with.
  setFlagsFromString('--lazy');
  writeFileSync(`dist/${name}.part`, source);
  writeFileSync(`dist/${name}.cache`, script.createCachedData());
}

const MODULES = ['edit', ...COMMANDS.map(({ name }) => name)];

/** One file loads sooner than many, so each command gets all of hexv that it can reach, and no more. */
async function buildCommand(name: string, modules: string[]) {
  const others = MODULES.filter((other) => !modules.includes(other));
  const result = await build({
    ...common,
    entryPoints: ['src/main.ts'],
    format: 'cjs',
    write: false,
    plugins: [
      replaced(new RegExp(`commands[\\\\/](${others.join('|')})[\\\\/]run\\.ts$`), ''),
      external(/\/ui\/chrome\.js$/, './ui.mjs'),
      replaced(
        /support[\\/]packages\.ts$/,
        'export const loadPackage = (name) => module.require(`./${name}`);' +
          'export const loadBuiltin = (name) => module.require(name);' +
          'export const readBundled = (name) => module.require("node:fs").readFileSync(`${__dirname}/${name}`);',
      ),
    ],
  });
  writePart(name, result.outputFiles[0].text.replaceAll('import("./ui.mjs")', 'importUi()'));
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

/** Ink loads string-width too, and the tables of the largest packages gain nothing from bytecode. */
const PLAIN_PACKAGES = [
  'string-width',
  'unicode-name',
  'unicode-script',
  'iconv-lite',
  'entities',
  'file-type',
];

async function buildPackage([name, entry]: [string, string]) {
  const isPlain = PLAIN_PACKAGES.includes(name);
  const result = await build({
    ...common,
    entryPoints: { [name]: entry },
    format: 'cjs',
    charset: isPlain ? 'utf8' : 'ascii',
    outExtension: { '.js': '.cjs' },
    write: isPlain,
    // commander loads this for subcommands that are programs, which hexv has none of.
    plugins: [omitted(/^node:child_process$/)],
  });
  if (result.outputFiles) writePart(name, result.outputFiles[0].text);
  return result;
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

/** A third of the editor's bytecode loads sooner than all of it. Without a pseudo-terminal, all of it stays. */
async function trimEditorBytecode(): Promise<void> {
  const { spawn } = await import('@lydell/node-pty');
  const nowhere = resolve('dist/none');
  const env = { TERM: 'xterm', XDG_STATE_HOME: nowhere, XDG_CONFIG_HOME: nowhere };
  const editor = spawn(
    process.execPath,
    ['-r', './scripts/warm-up.cjs', 'dist/hexv.cjs', 'dist/everything.cache'],
    { env },
  );
  await new Promise((done) => editor.onExit(done));
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const results = await Promise.all([
  buildCommand('editor', ['edit', 'dump']),
  buildCommand('everything', MODULES),
  ...COMMANDS.map(({ name }) => buildCommand(`command-${name}`, [name])),
  buildUi(),
  ...Object.entries(HEAVY_PACKAGES).map(buildPackage),
]);
await buildKernels();
writeFileSync('dist/code-points.bin', codePointTable());
const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(inputs));
copyFileSync('scripts/launcher.cjs', 'dist/hexv.cjs');
chmodSync('dist/hexv.cjs', 0o755);
await trimEditorBytecode().catch(() => {});
