// The files that the build works out, for src/ to read with readBundled.
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deserialize, serialize } from 'node:v8';
import { writeFile } from './dist.js';

type Contents = string | Uint8Array;

interface DataFile {
  /** A module whose default export returns the contents or, for a folder, the contents of each file by name. */
  readonly maker: string;
  /** For a slow maker, the files and folders that it reads. It then runs only when one of them changes. */
  readonly cacheBy?: readonly string[];
}

// prettier-ignore
const DATA_FILES: Record<string, DataFile> = {
  'kernels.wasm': { maker: 'scripts/build/kernels.ts', cacheBy: ['src/kernels'] },
  'crc-models.json': { maker: 'scripts/build/crc-models.ts' },
  'code-points.bin': { maker: 'scripts/build/code-point-table.ts', cacheBy: ['src/text/traits.ts'] },
  'templates': { maker: 'scripts/build/templates.ts' },
};

const CACHE = 'node_modules/.cache/hexv';

function filesUnder(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

/** The result also depends on the installed packages, and on Node for its Unicode tables. */
function cachePath(maker: string, sources: readonly string[]): string {
  const hash = createHash('sha256').update(JSON.stringify(process.versions));
  for (const path of [maker, ...sources, 'package-lock.json'].flatMap(filesUnder))
    hash.update(`${path}\0`).update(readFileSync(path));
  return join(CACHE, hash.digest('hex'));
}

async function make(name: string, maker: string): Promise<Record<string, Contents>> {
  const made: Contents | Record<string, Contents> = await (await import(pathToFileURL(maker).href)).default();
  if (typeof made === 'string' || made instanceof Uint8Array) return { [name]: made };
  return Object.fromEntries(Object.entries(made).map(([file, contents]) => [`${name}/${file}`, contents]));
}

async function makeOrReuse(name: string, { maker, cacheBy }: DataFile): Promise<Record<string, Contents>> {
  const path = cacheBy && cachePath(maker, cacheBy);
  if (path && existsSync(path)) return deserialize(readFileSync(path));
  const files = await make(name, maker);
  if (path) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, serialize(files));
    renameSync(`${path}.${process.pid}`, path);
  }
  return files;
}

/** Writes dist/data. */
export async function buildDataFiles(): Promise<void> {
  for (const [name, dataFile] of Object.entries(DATA_FILES))
    for (const [path, contents] of Object.entries(await makeOrReuse(name, dataFile)))
      writeFile(`data/${path}`, contents);
}
