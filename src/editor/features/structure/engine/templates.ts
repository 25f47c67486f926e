// Which template a buffer has, and noticing when its file changes.
import { dirname, join } from 'node:path';
import { metaOf, titleOf } from '../../../../structure/detect.js';
import { detectTemplate, templateNamed, type Template } from '../../../../structure/structure.js';
import { allTemplates, findTemplate, userTemplates } from '../../../../structure/template/library.js';
import { HexvError, ignoreErrors, withContext } from '../../../../support/errors.js';
import { folderEntries, statSync } from '../../../../support/fs.js';
import type { Job } from '../../../../support/job.js';
import { showList } from '../../../core/overlay.js';
import type { Action, EditorState, Outcome } from '../../../core/state.js';
import { isFormatKnown, isLaidOutAsFile, templateChoice, treeShown, type TemplateChoice } from '../state.js';
import { Tree } from './tree.js';

interface Loaded {
  /** Once found, it stays, so that an edit to the magic shows as a problem and does not lose the tree. */
  template?: Template;
  /** The state of the user's files when they were last read. */
  stamp: string;
  tree?: Tree;
}

const loaded = new WeakMap<TemplateChoice, Loaded>();

class NoTemplate extends HexvError {}

/** A template that did not load has not told of its imports, so all that it might import is watched. */
function filesToWatch({ name }: TemplateChoice, template: Template | undefined): readonly string[] {
  if (template) return template.files;
  const path = name === undefined ? undefined : ignoreErrors(() => findTemplate(name).path);
  const beside = path === undefined ? [] : (ignoreErrors(() => folderEntries(dirname(path))) ?? []);
  return [
    ...userTemplates().map((source) => source.path!),
    ...beside
      .filter((entry) => /\.(ksy|ya?ml)$/i.test(entry.name))
      .map((entry) => join(dirname(path!), entry.name)),
  ];
}

function stampOf(choice: TemplateChoice, template: Template | undefined): string {
  const stats = filesToWatch(choice, template).map((path) => ignoreErrors(() => statSync(path)));
  return stats.map((stat) => `${stat?.ino} ${stat?.size} ${stat?.mtimeMs}`).join();
}

function* readTemplate({ buffer }: EditorState, { name }: TemplateChoice): Job<Template> {
  if (name !== undefined) return templateNamed(name);
  const broken: string[] = [];
  const template = yield* detectTemplate(buffer.document, (message) => broken.push(message));
  if (template) return template;
  throw new NoTemplate(['No template knows this format. :template chooses one.', ...broken].join('\n'));
}

export function* treeOf(state: EditorState): Job<Tree> {
  if (!isLaidOutAsFile(state))
    throw new NoTemplate(
      "A template reads the file's own bytes, and not its image. :image switches to them.",
    );
  const choice = templateChoice.get(state);
  const { document } = state.buffer;
  const known = loaded.get(choice) ?? { stamp: '' };
  loaded.set(choice, known);
  if (!known.template) {
    known.stamp = stampOf(choice, undefined);
    const template = yield* readTemplate(state, choice);
    known.template ??= template;
    known.stamp = stampOf(choice, known.template);
  }
  if (known.tree?.document !== document) known.tree = new Tree(known.template, document);
  return known.tree;
}

/** Undefined if the format is not known. A template with a mistake in it is still an error. */
export function* treeIfKnown(state: EditorState): Job<Tree | undefined> {
  try {
    return yield* treeOf(state);
  } catch (error) {
    if (error instanceof NoTemplate) return undefined;
    throw error;
  }
}

export function hasTemplateChanged(state: EditorState): boolean {
  const choice = templateChoice.get(state);
  const known = loaded.get(choice);
  return known !== undefined && known.stamp !== stampOf(choice, known.template);
}

/** A file with a mistake is taken all the same: the panel shows the mistake until the file is mended. */
export function useTemplate(choice: TemplateChoice): Action {
  const path = choice.name === undefined ? undefined : findTemplate(choice.name).path;
  if (path !== undefined) withContext(path, () => statSync(path));
  return (state) => treeShown.set(isFormatKnown.set(templateChoice.set(state, choice), false), true);
}

export function listTemplates(choose: (state: EditorState, name: string) => Outcome): Action {
  const items = allTemplates()
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((source) => ({
      label: source.name,
      text: ignoreErrors(() => titleOf(metaOf(source, 'title'))) ?? source.path ?? '',
      action: (state: EditorState) => choose(state, source.name),
    }));
  return (state) => showList(state, { title: 'Templates', items, filters: 'typing' });
}
