import { MemorySource } from '../../../bytes/source.js';
import { STANDARD_INPUT } from '../../../storage/open-file.js';
import { addContext, HexvError, ignoreErrors, isExpected, OutputError } from '../../../support/errors.js';
import { statSync } from '../../../support/fs.js';
import { didYouMean } from '../../../support/suggest.js';
import { canonicalName } from '../../../text/encodings.js';
import { FINDING_KINDS } from '../../../text/suspicious/finding.js';
import { usesAddresses } from '../../io/open-input.js';
import { reportError, warn } from '../../io/report.js';
import type { Options } from './command.js';
import { Linter, type Subject } from './linter.js';
import { sourceOf, standardInputKind } from './sources.js';
import { targetsOf, type Target } from './walk.js';

/** A kind of finding, or the character that `U+XXXX` names. */
function parseIgnored(typed: string): string {
  const codePoint = parseInt(/^U\+([\da-f]{1,6})$/i.exec(typed)?.[1] ?? '', 16);
  if (codePoint <= 0x10ffff) return String.fromCodePoint(codePoint);
  const kinds = Object.keys(FINDING_KINDS);
  if (kinds.includes(typed.toLowerCase())) return typed.toLowerCase();
  throw new HexvError(`--ignore takes a kind or U+XXXX, not "${typed}"${didYouMean(typed, kinds)}`, {
    details: [`The kinds are ${kinds.sort().join(', ')}.`],
  });
}

function checkOptions(paths: readonly string[], options: Options): void {
  const { text, fix, diff, dryRun, output, encoding } = options;
  if (usesAddresses(options) && (fix || diff))
    throw new HexvError(
      'a repair would shift addresses, so an image can only be checked; hexv patch --image overwrites',
    );
  if (text !== undefined && paths.length > 0) throw new HexvError('give either a PATH or -t TEXT, not both');
  if (!fix && (dryRun || output !== undefined)) throw new HexvError(`${dryRun ? '-n' : '-o'} needs --fix`);
  if (
    output !== undefined &&
    (paths.length > 1 || paths.some((path) => ignoreErrors(() => statSync(path).isDirectory())))
  )
    throw new HexvError('-o takes the result of one file');
  if (encoding !== undefined) canonicalName(encoding);
}

function subjectOf(target: Target): Subject {
  const path = target.path === '-' ? undefined : target.path;
  return { name: path ?? STANDARD_INPUT, path, source: sourceOf(target), isNamed: target.isNamed };
}

/** What to check when no path is given, unless that is the current folder. */
function textGiven({ text, fix, output }: Options): Subject | undefined {
  if (text !== undefined)
    return { name: 'the text', source: new MemorySource(Buffer.from(text)), isNamed: true };
  const kind = standardInputKind();
  const piped = kind || output !== undefined ? subjectOf({ path: '-', isNamed: true }) : undefined;
  if (!piped || piped.source.size > 0 || output !== undefined || kind === 'file') return piped;
  // A CI job may be given an empty pipe, and must not pass unchecked. But nor may a filter change every file here.
  if (kind === 'pipe') {
    if (fix)
      throw new HexvError('standard input is empty; give . to repair this folder, or - for standard input');
    warn('standard input is empty, so this folder is checked; give . or - to say which is meant');
  }
  return undefined;
}

export async function run(paths: string[], options: Options): Promise<number> {
  checkOptions(paths, options);
  const ignored = new Set(
    options.ignore?.flatMap((list) => list.split(',')).map((typed) => parseIgnored(typed.trim())),
  );
  const linter = new Linter(options, ignored);
  let hasFailed = false;
  // As in grep, a file that cannot be read does not stop the others.
  const onError = (error: unknown): void => {
    if (!isExpected(error) || error instanceof OutputError) throw error;
    reportError(error);
    hasFailed = true;
  };
  const take = async (path: string | undefined, subject: () => Subject): Promise<void> => {
    try {
      await linter.take(subject());
    } catch (error) {
      onError(addContext(path ?? STANDARD_INPUT, error));
    }
  };
  const text = paths.length === 0 && !usesAddresses(options) ? textGiven(options) : undefined;
  if (text) await linter.take(text);
  else if (usesAddresses(options)) {
    const { imageText } = await import('../../io/image-input.js');
    for (const path of paths.length > 0 ? paths : [undefined])
      await take(path, () => {
        const { name, bytes, address } = imageText(path, options);
        return { name, source: bytes, address, isNamed: true };
      });
  } else {
    for (const target of targetsOf(paths.length > 0 ? paths : ['.'], options.exclude ?? [], onError))
      await take(target.path, () => subjectOf(target));
  }
  return hasFailed ? 2 : linter.findings > 0 ? 1 : 0;
}
