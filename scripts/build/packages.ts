// Bundles each package that src/ loads with loadPackage into a folder of its own.
import { build } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeCode, writeFile } from './dist.js';
import { ESBUILD_OPTIONS } from './options.js';

const OWN_URL = 'var $ownUrl=require("node:url").pathToFileURL(__dirname+"/index.js").href;';

/** The packages that the interface in src/support/packages.ts lists. */
export function lazyPackageNames(): string[] {
  const source = readFileSync('src/support/packages.ts', 'utf8');
  const [, members] = /^interface HeavyPackages \{([^]*?)^\}/m.exec(source) ?? [];
  return Array.from(members.matchAll(/^ {2}'?([\w@/.-]+)'?:/gm), ([, name]) => name);
}

/** Resolves to the files that went in. */
export async function buildPackage(name: string): Promise<string[]> {
  const { outputFiles, metafile } = await build({
    ...ESBUILD_OPTIONS,
    entryPoints: [name],
    format: 'cjs',
    define: { ...ESBUILD_OPTIONS.define, 'import.meta.url': '$ownUrl' },
  });
  let code = outputFiles[0].text;
  // commander loads this slow module only for subcommands that are programs, and hexv has none.
  if (name === 'commander') code = code.replace('require("node:child_process")', '{}');
  if (code.includes('$ownUrl')) code = OWN_URL + code;
  writeCode(`packages/${name}/index.js`, `(function(module,exports,require,__dirname){${code}\n})`);

  // A package looks for its WebAssembly beside its own code.
  const inputs = Object.keys(metafile.inputs);
  for (const folder of new Set(inputs.map((input) => dirname(input))))
    for (const file of readdirSync(folder).filter((file) => file.endsWith('.wasm')))
      writeFile(`packages/${name}/${file}`, readFileSync(join(folder, file)));
  return inputs;
}
