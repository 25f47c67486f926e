// Makes dist/ from src/. docs/architecture.md says what each kind of file is for.
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { buildDataFiles } from './data-files.js';
import { writeFile } from './dist.js';
import { thirdPartyNotices } from './notices.js';
import { buildPackage, lazyPackageNames } from './packages.js';
import { buildProgram } from './program.js';

function writeLauncher(): void {
  // The launcher compares this with the same description of the Node that runs it.
  const thisNode = JSON.stringify([process.versions, process.platform, process.arch, process.config]);
  const launcher = readFileSync('scripts/build/launcher.cjs', 'utf8');
  writeFile(
    'hexv.cjs',
    launcher.replace("'BUILT_WITH'", () => JSON.stringify(thisNode)),
  );
  chmodSync('dist/hexv.cjs', 0o755);
  writeFile('stack-traces.cjs', readFileSync('scripts/build/stack-traces.cjs'));
}

/** The editor starts sooner with only the bytecode that its first screen needs. */
async function trimEditorBytecode(): Promise<void> {
  const { spawn } = await import('@lydell/node-pty');
  const nowhere = resolve('dist/none');
  const env = { TERM: 'xterm-256color', LANG: 'C.UTF-8', XDG_STATE_HOME: nowhere, XDG_CONFIG_HOME: nowhere };
  const args = ['-r', './scripts/build/warm-up.cjs', 'dist/hexv.cjs', 'dist/data/kernels.wasm'];
  const editor = spawn(process.execPath, args, { env });
  await new Promise((done) => editor.onExit(done));
}

rmSync('dist', { recursive: true, force: true });
const packages = lazyPackageNames();
const [inputs] = await Promise.all([
  Promise.all([buildProgram(), ...packages.map(buildPackage)]),
  buildDataFiles(),
]);
writeFile('THIRD-PARTY-NOTICES.txt', thirdPartyNotices(inputs.flat()));
writeLauncher();
// Where there is no pseudo-terminal, all the bytecode stays.
await trimEditorBytecode().catch(() => {});
