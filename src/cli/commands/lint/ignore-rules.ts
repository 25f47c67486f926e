// What git ignores, by .gitignore, info/exclude and the user's own list.
import { dirname, join, resolve } from 'node:path';
import type { Ignore } from 'ignore';
import { ignoreErrors } from '../../../support/errors.js';
import { existsSync, readFileSync } from '../../../support/fs.js';
import { loadPackage } from '../../../support/packages.js';
import { homeFolder } from '../../../support/platform/paths.js';
import { decodeName } from '../../../support/raw-names.js';

const textOf = (path: string): string =>
  ignoreErrors(() => decodeName(readFileSync(path)).replace(/^\ufeff/, '')) ?? '';
const escaped = (path: string): string => path.replace(/[\\*?[\] ]/g, '\\$&');

/** Tests paths against patterns written as in .gitignore. */
export function matcherOf(patterns: readonly (string | Ignore)[]): Ignore {
  return loadPackage('ignore')({ ignorecase: false, allowRelativePaths: true }).add(patterns);
}

/** A line of the .gitignore in the folder `prefix`, as it would be written at the top of the repository. */
function fromTop(line: string, prefix: string): string {
  const [, negation, pattern] = /^(!?)(.*)$/s.exec(line) ?? [];
  const isAnchored = /\/./.test(pattern.trimEnd());
  return `${negation}/${escaped(prefix)}${isAnchored ? pattern.replace(/^\//, '') : `**/${pattern}`}`;
}

/** A linked work tree or a submodule has a file that points to its repository. */
function gitFolderOf(top: string): string {
  const own = resolve(top, /^gitdir: (.*)/.exec(textOf(join(top, '.git')))?.[1] ?? '.git');
  return resolve(own, textOf(join(own, 'commondir')).trim());
}

function userListOf(top: string, gitFolder: string): string {
  const settings = join(process.env.XDG_CONFIG_HOME || join(homeFolder(), '.config'), 'git');
  const config = [join(settings, 'config'), join(homeFolder(), '.gitconfig'), join(gitFolder, 'config')].map(
    textOf,
  );
  const named = [...config.join('\n').matchAll(/^\s*excludesfile\s*=\s*"?([^"#;\r\n]*)/gim)]
    .at(-1)?.[1]
    .trim();
  return named === undefined ? join(settings, 'ignore') : resolve(top, named.replace(/^~(?=\/)/, homeFolder));
}

/** The rules in force in one folder. */
export class IgnoreRules {
  private constructor(
    private readonly matcher?: Ignore,
    /** The folder's path from the top of its repository, with a final slash; empty at the top. */
    private readonly prefix = '',
  ) {}

  /** The rules at the top of a repository, before its .gitignore is read. */
  static atTop(top: string): IgnoreRules {
    const gitFolder = gitFolderOf(top);
    return new IgnoreRules().withFile(userListOf(top, gitFolder)).withFile(join(gitFolder, 'info/exclude'));
  }

  /** The rules that a folder inherits. It has been asked for by name, so they do not cover the folder itself. */
  static inheritedBy(realPath: string): IgnoreRules {
    let top = realPath;
    while (!existsSync(join(top, '.git'))) {
      if (dirname(top) === top) return new IgnoreRules();
      top = dirname(top);
    }
    let rules = IgnoreRules.atTop(top);
    for (const name of realPath.slice(top.length).split(/[\\/]/).filter(Boolean)) {
      rules = rules.withFile(join(top, rules.prefix, '.gitignore'));
      if (rules.ignores(name, true)) rules = rules.withPatterns([`!/${escaped(rules.prefix + name)}/`]);
      rules = rules.inside(name);
    }
    return rules;
  }

  /** Adds the lines of a file in this folder, which take precedence. */
  withFile(path: string): IgnoreRules {
    const lines = textOf(path)
      .split(/\r?\n/)
      .filter((line) => !/^(?:#|!?\/? *$)/.test(line));
    return this.withPatterns(this.prefix ? lines.map((line) => fromTop(line, this.prefix)) : lines);
  }

  inside(name: string): IgnoreRules {
    return new IgnoreRules(this.matcher, `${this.prefix}${name}/`);
  }

  ignores(name: string, isFolder: boolean): boolean {
    return this.matcher?.ignores(this.prefix + name + (isFolder ? '/' : '')) ?? false;
  }

  private withPatterns(patterns: readonly string[]): IgnoreRules {
    if (patterns.length === 0) return this;
    return new IgnoreRules(matcherOf(this.matcher ? [this.matcher, ...patterns] : patterns), this.prefix);
  }
}
