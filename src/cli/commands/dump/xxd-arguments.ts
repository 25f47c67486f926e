import { HexvError } from '../../../support/errors.js';
import { existsSync } from '../../../support/fs.js';

/** xxd's long names, which it takes after one dash or two. */
const SWITCHES: Record<string, string> = {
  ps: '-p',
  postscript: '-p',
  plain: '-p',
  autoskip: '-a',
  bits: '-b',
  capitalize: '-C',
  decimal: '-d',
  EBCDIC: '-E',
  include: '-i',
  revert: '-r',
  reverse: '-r',
  uppercase: '-u',
  help: '--help',
  version: '--version',
};
const WITH_VALUES: Record<string, string> = {
  cols: '-c',
  group: '-g',
  groupsize: '-g',
  len: '-l',
  length: '-l',
  name: '-n',
  offset: '-o',
  seek: '-s',
  skip: '-s',
};

/** The flags whose value is the next argument, which is then no flag whatever it looks like. */
const TAKES_VALUE = /^(?:-[abCdeEipruv]*[cglnost]|--(?:text|style|columns|find|highlight|encoding))$/;

function shortFlag(word: string, dashes: number): string | undefined {
  if (Object.hasOwn(WITH_VALUES, word)) return WITH_VALUES[word];
  // As in xxd, the start of a name will do; two letters are rather two flags.
  const name = Object.keys(SWITCHES).find(
    (full) => full === word || (dashes === 1 && word.length > 2 && full.startsWith(word)),
  );
  return name && SWITCHES[name];
}

/** Spells xxd's long flags, such as `-ps` and `-cols`, as the parser knows them. */
export function withXxdSpellings(args: readonly string[]): string[] {
  const result: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === '--') return [...result, ...args.slice(i)];
    const [, dashes, word] = /^(--?)([a-zA-Z]{2,})$/.exec(args[i]) ?? [];
    // `-ps 16` has always been `-p -s 16`.
    const isSkip =
      args[i] === '-ps' && /^[-+(]?\d|^end\b/.test(args[i + 1] ?? '') && !existsSync(args[i + 1]);
    const flag = (word && !isSkip && shortFlag(word, dashes.length)) || args[i];
    result.push(flag);
    if (TAKES_VALUE.test(flag) && i + 1 < args.length) result.push(args[++i]);
  }
  return result;
}

/** The arguments to hexv that do what these would make xxd do. */
export function argumentsAsXxd(args: readonly string[]): string[] {
  const result = ['dump', '--style', 'xxd'];
  // To xxd, a leading zero means octal.
  const number = (text: string): string => text.replace(/^([-+]*)0(?=\d+$)/, '$10o');
  const rest = withXxdSpellings(args.map((arg) => (arg === '-ps' ? '--ps' : arg)));
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') return [...result, arg, ...rest];
    if (arg === '-v' || arg === '--version') return ['--version'];
    const [, letter, attached] = /^-([cglosR])(.*)$/.exec(arg) ?? [];
    const value = letter && (attached || rest.shift());
    if (letter === 'R' && value !== 'never' && value !== 'auto')
      throw new HexvError('-R takes never or auto, since this style has no colour');
    if (letter && letter !== 'R') result.push(`-${letter}`, ...(value === undefined ? [] : [number(value)]));
    else if (TAKES_VALUE.test(arg)) result.push(arg, ...rest.splice(0, 1));
    else if (!letter) result.push(arg);
  }
  return result;
}
