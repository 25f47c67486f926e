import { fstatSync } from 'node:fs';
import manifest from '../package.json' with { type: 'json' };
import { parseArguments } from './cli/arguments.js';
import { arityOf, type CommandDefinition } from './cli/definition.js';
import { COMMANDS, EDITOR } from './cli/commands/index.js';
import { argumentsAsXxd } from './cli/commands/dump/xxd-arguments.js';
import { helpFor, usageOf } from './cli/help/help.js';
import { ClosedPipe, isTerminal, writeAll } from './cli/io/output.js';
import { ignoreErrors, HexvError, Refusal } from './support/errors.js';
import { existsSync, statSync } from './support/fs.js';
import { commandArguments } from './support/platform/process.js';

const isNamedXxd = (): boolean => /(?:^|[\\/])xxd(?:\.\w+)?$/.test(process.argv[1]);

/** Version 0.1 took these for names of files, so in a script, given alone, they still mean a file that exists. */
const YIELD_TO_FILES = ['char', 'convert', 'disasm', 'lint', 'struct', 'sum', 'table'];

function pickCommand([first, ...rest]: string[]): CommandDefinition {
  const command = COMMANDS.find(({ name }) => name === first);
  if (!command) return EDITOR;
  if (rest.length > 0 || !ignoreErrors(() => !statSync(first).isDirectory())) return command;
  // Typed alone at a terminal, the name of a command would only sit waiting for input.
  if (isTerminal(0) && isTerminal(1)) return EDITOR;
  if (!YIELD_TO_FILES.includes(first)) return command;
  if (ignoreErrors(() => fstatSync(0).isFIFO() || fstatSync(0).isFile()))
    writeAll(2, `hexv: this is the file named ${first}; for the command, write hexv ${first} -\n`);
  return EDITOR;
}

// NO_COLOR wins, and Node would print a warning about the other wherever its own modules look at colours.
if (process.env.NO_COLOR !== undefined) delete process.env.FORCE_COLOR;

async function main(given?: string[]): Promise<number> {
  const args = given ?? (isNamedXxd() ? argumentsAsXxd(commandArguments()) : commandArguments());
  if (args[0] === 'help' && (args.length > 1 || !existsSync('help')))
    return main([...args.slice(1), '--help']);
  const command = pickCommand(args);
  const { operands, options } = parseArguments(command, command === EDITOR ? args : args.slice(1));
  if (options.help || options.version || (args.length === 0 && isTerminal(0))) {
    writeAll(1, options.version ? `hexv ${manifest.version}\n` : helpFor(command));
    return args.length === 0 ? 2 : 0;
  }
  const { fewest, most } = arityOf(command);
  if (operands.length < fewest || operands.length > most) {
    const problem =
      operands.length < fewest ? 'too few arguments' : `unexpected argument "${operands[most]}"`;
    throw new HexvError(problem, { details: [`usage: ${usageOf(command)}`] });
  }
  const { run } = await command.load();
  return run(operands, options);
}

main().then(
  (status) => process.exit(status),
  async (error: unknown) => {
    if (error instanceof ClosedPipe) process.exit(0);
    (await import('./cli/io/report.js')).reportError(error);
    process.exit(error instanceof Refusal ? 1 : 2);
  },
);
