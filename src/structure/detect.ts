// Tells a file's format from a few of its bytes. It loads neither the interpreter nor a built-in template.
import { readRange, type ByteSource } from '../bytes/source.js';
import { causeOf, isExpected } from '../support/errors.js';
import { MiB } from '../support/units.js';
import { BytePattern } from './template/byte-pattern.js';
import { Entry } from './template/entry.js';
import { allTemplates, builtInIndex, readTemplateText, type TemplateSource } from './template/library.js';
import { parseTemplateFile } from './template/yaml.js';

const HEAD = 1024;

export interface Candidate extends TemplateSource {
  readonly title: string | undefined;
  /** An expression that must also hold, which `detectTemplate` tests. With none, the format is certain. */
  readonly condition: Entry | undefined;
}

interface DetectionRule {
  readonly pattern: BytePattern;
  readonly at: number;
  readonly withinLast: number;
  readonly condition: Entry | undefined;
}

export function detectionRules(meta: Entry): DetectionRule[] {
  return (meta.get('-hexv-detect')?.oneOrMore() ?? []).map((rule) => {
    const magic = rule.allow(['magic', 'at', 'within-last', 'if']).need('magic');
    return {
      pattern: magic.within(() => new BytePattern(magic.text())),
      at: Number(rule.get('at')?.integer() ?? 0),
      withinLast: Math.min(MiB, Number(rule.get('within-last')?.integer() ?? 0)),
      condition: rule.get('if'),
    };
  });
}

/** A template's `meta`. A user's is parsed only if its text has `word`, since YAML is slow. */
export function metaOf({ name, path }: TemplateSource, word = ''): Entry | undefined {
  if (path === undefined)
    return new Entry({ name: `${name}.ksy`, content: builtInIndex()[name], lineOf: () => undefined });
  const text = readTemplateText(path);
  return text.includes(word) ? new Entry(parseTemplateFile(path, text)).get('meta') : undefined;
}

export function titleOf(meta: Entry | undefined): string | undefined {
  const title = meta?.get('title')?.value;
  return typeof title === 'string' ? title.trim() : undefined;
}

/**
 * The templates whose magic the file has, the likeliest first. A user's template that cannot be read is
 * passed over, and `onBroken` is told why.
 */
export function candidatesFor(source: ByteSource, onBroken?: (message: string) => void): Candidate[] {
  const head = readRange(source, 0, HEAD);
  const matches = ({ pattern, at, withinLast }: DetectionRule): boolean => {
    if (withinLast > 0)
      return pattern.findIn(readRange(source, Math.max(0, source.size - withinLast), source.size)) >= 0;
    const from = at < 0 ? source.size + at : at;
    if (from < 0 || from + pattern.length > source.size) return false;
    if (from + pattern.length <= HEAD) return pattern.isAt(head, from);
    return pattern.isAt(readRange(source, from, from + pattern.length), 0);
  };
  const found: (Candidate & { score: number })[] = [];
  for (const template of allTemplates()) {
    let meta: Entry | undefined;
    let rules: DetectionRule[] = [];
    try {
      meta = metaOf(template, '-hexv-detect');
      if (meta) rules = detectionRules(meta);
    } catch (error) {
      if (!isExpected(error)) throw error;
      onBroken?.(causeOf(error));
    }
    for (const { pattern, withinLast, condition } of rules.filter(matches))
      found.push({
        ...template,
        title: titleOf(meta),
        condition,
        score: withinLast ? -1 : pattern.fixedBytes + (condition ? 0.5 : 0),
      });
  }
  return found.sort((a, b) => b.score - a.score);
}
