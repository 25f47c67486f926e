import { PieceTree } from '../../../bytes/piece-tree.js';
import type { ByteSource } from '../../../bytes/source.js';
import { metaOf, titleOf } from '../../../structure/detect.js';
import { detectTemplate, Structure, templateNamed, type Template } from '../../../structure/structure.js';
import { allTemplates } from '../../../structure/template/library.js';
import { HexvError, ignoreErrors } from '../../../support/errors.js';
import { runToEnd, type Job } from '../../../support/job.js';
import { toJson } from '../../io/json.js';
import { isTerminal, TextOutput } from '../../io/output.js';
import { safe, warn } from '../../io/report.js';
import { openWhole } from '../../io/whole-file.js';
import type { Options } from './command.js';
import { partFinder } from './part.js';
import { Printer } from './show.js';

function listTemplates(isJson: boolean | undefined): number {
  const output = new TextOutput();
  const all = allTemplates().sort((a, b) => (a.name < b.name ? -1 : 1));
  const width = Math.max(...all.map(({ name }) => name.length));
  for (const source of all) {
    const { name, path } = source;
    const title = ignoreErrors(() => titleOf(metaOf(source, 'title')));
    const about = [title, path && `(${path})`].filter(Boolean).join(' ');
    output.line(isJson ? toJson({ name, title, path }) : safe(`${name.padEnd(width)}  ${about}`.trimEnd()));
  }
  output.flush();
  return 0;
}

function* structureOf(source: ByteSource, name: string, chosen: Template | undefined): Job<Structure> {
  const template = chosen ?? (yield* detectTemplate(source, warn));
  if (template) return new Structure(template, source);
  throw new HexvError(`${name}: ${source.size === 0 ? 'it is empty' : 'no template knows its format'}`, {
    details: ['--template takes a .ksy file, or a name from `hexv struct --list`.'],
  });
}

export async function run([path, expression]: (string | undefined)[], options: Options): Promise<number> {
  if (options.list) return listTemplates(options.json);
  const { text } = options;
  // With -t, the only operand is the expression.
  if (text !== undefined && expression !== undefined)
    throw new HexvError('give either a FILE or -t TEXT, not both');
  if (text !== undefined) [path, expression] = [undefined, path];
  else if (path === undefined && isTerminal(0)) throw new HexvError('struct needs a FILE');
  if (options.raw && (options.json || options.check))
    throw new HexvError('--raw cannot go with --json or --check');
  const template = options.template === undefined ? undefined : templateNamed(options.template);
  const name = text !== undefined ? 'the text' : path === undefined || path === '-' ? 'standard input' : path;
  const findPart = await partFinder(options);
  if (options.set || options.repair) {
    if (text !== undefined) throw new HexvError('-t cannot go with --set or --repair');
    const { edit } = await import('./edit.js');
    return edit(
      [path ?? '-', expression],
      (file) => findPart(file, name, options),
      (source) => structureOf(source, name, template),
      options,
    );
  }
  if (options.dryRun || options.output !== undefined)
    throw new HexvError('-n and -o go with --set or --repair');
  const content = text === undefined ? openWhole(path ?? '-').content : PieceTree.from(Buffer.from(text));
  const part = findPart(content, name, options);
  const structure = runToEnd(structureOf(part.bytes, name, template));
  return new Printer(structure, part, options).print(expression);
}
