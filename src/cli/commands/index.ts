import type { CommandDefinition } from '../definition.js';
import { calc } from './calc/command.js';
import { char } from './char/command.js';
import { completions } from './completions/command.js';
import { convert } from './convert/command.js';
import { decode } from './decode/command.js';
import { diff } from './diff/command.js';
import { disasm } from './disasm/command.js';
import { dump } from './dump/command.js';
import { edit } from './edit/command.js';
import { encode } from './encode/command.js';
import { find } from './find/command.js';
import { inspect } from './inspect/command.js';
import { lint } from './lint/command.js';
import { man } from './man/command.js';
import { patch } from './patch/command.js';
import { replace } from './replace/command.js';
import { sum } from './sum/command.js';
import { table } from './table/command.js';
import { struct } from './struct/command.js';
import { width } from './width/command.js';

/** What runs when the first argument names no command. */
export const EDITOR = edit;

// prettier-ignore
export const COMMANDS: readonly CommandDefinition[] = [
  dump,
  encode,
  decode,
  convert,
  patch,
  find,
  replace,
  table,
  inspect,
  struct,
  lint,
  width,
  char,
  diff,
  sum,
  disasm,
  calc,
  completions,
  man,
];
