import {
  chmodSync,
  closeSync,
  existsSync,
  ftruncateSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const HEXV = join(ROOT, 'dist/hexv.cjs');

let sandbox = '';

/** Gives a test an empty working folder, and state and settings folders of its own. */
export function enterSandbox() {
  sandbox = realpathSync(mkdtempSync(join(tmpdir(), 'hexv-test-')));
  chmodSync(sandbox, 0o755);
  mkdirSync(join(sandbox, 'work'));
  process.chdir(join(sandbox, 'work'));
  process.env.XDG_STATE_HOME = join(sandbox, 'state');
  process.env.XDG_CONFIG_HOME = join(sandbox, 'config');
}

export function leaveSandbox() {
  process.chdir(ROOT);
  chmodSync(join(sandbox, 'work'), 0o755);
  rmSync(sandbox, { recursive: true, force: true });
}

/** The same environment on every machine. */
export function environment(extra = {}) {
  const { PATH, XDG_STATE_HOME, XDG_CONFIG_HOME } = process.env;
  return {
    PATH,
    XDG_STATE_HOME,
    XDG_CONFIG_HOME,
    HOME: sandbox,
    LANG: 'C.UTF-8',
    TERM: 'xterm-256color',
    ...extra,
  };
}

/** `hex('41 ff')`. */
export const hex = (digits: string) => Buffer.from(digits.replaceAll(' ', ''), 'hex');

export function file(name: string, content: string | Uint8Array) {
  writeFileSync(name, content);
  return name;
}

export const textOf = (name: string) => readFileSync(name, 'utf8');

export function sparseFile(name: string, size: number, markers: [number, string][] = []) {
  const fd = openSync(name, 'w');
  ftruncateSync(fd, size);
  for (const [offset, text] of markers) writeSync(fd, text, offset);
  closeSync(fd);
  return name;
}

export function stateFolder(shelf: string) {
  return join(process.env.XDG_STATE_HOME!, 'hexv', shelf);
}

export function stateFiles(shelf: string) {
  return existsSync(stateFolder(shelf)) ? readdirSync(stateFolder(shelf)) : [];
}

/** A seeded source of whole numbers below a limit. */
export function seeded(seed: number) {
  let state = Math.imul(seed + Number(process.env.HEXV_TEST_SEED ?? 1), 0x9e3779b1) | 1;
  return (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

export function randomBytes(length: number, seed = 1) {
  const random = seeded(seed);
  const bytes = Buffer.alloc(length);
  for (let i = 0; i < length; i++) bytes[i] = random(256);
  return bytes;
}

export function settingsFile(content: string | Uint8Array) {
  const folder = join(process.env.XDG_CONFIG_HOME!, 'hexv');
  mkdirSync(folder, { recursive: true });
  return file(join(folder, 'settings.conf'), content);
}

export const fixture = (name: string) => join(ROOT, 'test/fixtures', name);

/** How many times longer than usual the random tests run. */
export const ROUNDS = Number(process.env.HEXV_TEST_ROUNDS ?? 1);
