// Runs hexv against its peers and prints the tables of docs/benchmarks.md. Arguments pick sections,
// or rows of the first one by a word in them.
import { spawnSync } from 'node:child_process';
import { cpus, release } from 'node:os';
import { editor } from './editor.js';
import { prepareInputs } from './inputs.js';
import { scale } from './scale.js';
import { startUp, throughput } from './throughput.js';

const PEERS = ['xxd', 'hexyl', 'hexedit', 'rg', 'basenc', 'perl', 'cmp', '/usr/bin/time'];
const missing = PEERS.filter((peer) => spawnSync('sh', ['-c', 'command -v "$0"', peer]).status !== 0);
if (missing.length > 0) {
  console.error(
    `The benchmark needs ${missing.join(', ')}. On Debian: apt install xxd hexyl hexedit ripgrep time`,
  );
  process.exit(2);
}

const SECTIONS: Record<string, () => unknown> = {
  throughput: () => throughput(() => true),
  start: startUp,
  editor,
  scale,
};

prepareInputs();
console.log(`${cpus().length} × ${cpus()[0].model}, Linux ${release()}, Node ${process.versions.node}`);
for (const word of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS))
  await (SECTIONS[word] ?? (() => throughput((work) => work.includes(word))))();
