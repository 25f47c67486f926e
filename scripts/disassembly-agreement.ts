// Prints how far hexv disasm agrees with objdump on the executables that are named. VERBOSE=1 shows where it does not.
import { withCommas } from '../src/support/units.js';
import { compareWithObjdump } from '../test/support/disassembly-peer.js';

console.log('| file | instructions | other boundaries | branches | other targets | not decoded |');
console.log('| --- | --: | --: | --: | --: | --: |');
for (const path of process.argv.slice(2)) {
  const { instructions, boundaries, branches, targets, undecoded } = compareWithObjdump(path);
  const counts = [instructions, boundaries.length, branches, targets.length, undecoded.length];
  console.log(`| ${path} | ${counts.map((count) => withCommas(count)).join(' | ')} |`);
  if (!process.env.VERBOSE) continue;
  for (const lines of [boundaries, targets, undecoded])
    console.error(lines.filter((_, index) => index % Math.ceil(lines.length / 12) === 0).join('\n'));
}
