// Compares hexv disasm with objdump, on all the code of an executable.
import { hexv, run } from './command.js';
import { imageOfFile } from './executables.js';

/** Their operand is the address of data. */
const NOT_A_BRANCH = /^(?:adrp?|ldr|vldr|prfm|pld|addpcis)/;
const UNKNOWN = /^(?:\(bad\)|\.|<unknown>|udf|$)|<UNDEFINED>/;

interface Row {
  text: string;
  target?: number;
}

function peerRows(program: string, args: string[]) {
  const { out, err, status } = run(program, ['-d', '-z', '--no-show-raw-insn', ...args]);
  if (status !== 0) throw new Error(err);
  const rows = new Map<number, Row>();
  for (const [, address, text] of out.matchAll(/^ *([\da-f]+):[ \t]+(.*)/gm)) {
    // Of a RISC-V call by auipc and jalr, the target is in the comment.
    const code = /^(?:jalr|jr)\s/.test(text) ? text : text.replace(/\s+(?:@|;|\/\/|##?) .*/, '');
    const target = NOT_A_BRANCH.test(code)
      ? undefined
      : /[\s,](?:0x)?([\da-f]+)(?: <.*>)\s*$/.exec(code)?.[1];
    rows.set(parseInt(address, 16), {
      text,
      target: target === undefined ? undefined : parseInt(target, 16),
    });
  }
  return rows;
}

export function compareWithObjdump(
  path: string,
  { program = 'objdump', peerFlags = [] as string[], flags = [] as string[] } = {},
) {
  const theirs = peerRows(program, [...peerFlags, path]);
  const start = Math.min(
    ...imageOfFile(path)
      .sections!.filter(({ isCode }) => isCode)
      .map(({ from }) => from),
  );
  const { out, err, status } = hexv(['disasm', path, '-s', `${start}`, '--json', ...flags]);
  if (status !== 0) throw new Error(err);
  const ours = new Map(
    out
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line))
      .map((row) => [row.address, row]),
  );

  const result = {
    instructions: theirs.size,
    branches: 0,
    boundaries: [] as string[],
    targets: [] as string[],
    undecoded: [] as string[],
  };
  for (const address of new Set([...theirs.keys(), ...ours.keys()])) {
    const [their, our] = [theirs.get(address), ours.get(address)];
    const both = () =>
      `${address.toString(16)}: ${their?.text} | ${our?.hex} ${our?.mnemonic} ${our?.operands} ${our?.target?.toString(16)}`;
    if (their?.target !== undefined) result.branches++;
    if (!their || !our) result.boundaries.push(both());
    else if (their.target !== our.target) result.targets.push(both());
    else if (our.invalid && !UNKNOWN.test(their.text)) result.undecoded.push(both());
  }
  return result;
}
