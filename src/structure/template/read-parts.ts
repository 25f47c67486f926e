// The parts that types and fields have in common.
import { ignoreErrors } from '../../support/errors.js';
import { Expression } from '../language/compile.js';
import { parseSyntax, type Syntax } from '../language/syntax.js';
import { FORMAT_NAMES } from '../tree/formats.js';
import { integerIn, type Entry } from './entry.js';
import type { Rule, Switch, Type } from './model.js';

/** Where each expression was written, for the check of types. */
export const origins = new WeakMap<Expression, Entry>();

export function placed(expression: Expression, entry: Entry): Expression {
  origins.set(expression, entry);
  return expression;
}

/** YAML has already taken an unquoted `[1, 2]` apart. */
function sourceOf(entry: Entry): string {
  if (Array.isArray(entry.value)) return `[${entry.items().map(sourceOf).join(', ')}]`;
  if (entry.isMap) entry.fail('an expression that has ": " or begins with { must be in quotes');
  const text = entry.text();
  return /^0[0-7]+$/.test(text) ? String(integerIn(text)) : text;
}

/** With no type, names are looked up when it runs. */
export function readExpression(entry: Entry, type: Type | undefined, text = sourceOf(entry)): Expression {
  return placed(
    new Expression(
      entry.within(() => parseSyntax(text)),
      type,
    ),
    entry,
  );
}

export function optional(map: Entry, key: string, type: Type | undefined): Expression | undefined {
  const entry = map.get(key);
  return entry && readExpression(entry, type);
}

export function readSwitch<Result>(entry: Entry, type: Type, read: (entry: Entry) => Result): Switch<Result> {
  const on = readExpression(entry.allow(['switch-on', 'cases']).need('switch-on'), type);
  const all = entry.need('cases').entries();
  const otherwise = all.find(({ key }) => key === '_');
  const cases = all
    .filter((each) => each !== otherwise)
    .map((each) => ({
      key: readExpression(each, type, String(integerIn(each.key) ?? each.key)),
      result: read(each),
    }));
  return { on, cases, otherwise: otherwise && read(otherwise) };
}

export function readAssertions(map: Entry, type: Type): Rule[] {
  return (map.get('-hexv-assert')?.oneOrMore() ?? []).map((rule) => ({
    that: readExpression(rule.allow(['that', 'else']).need('that'), type),
    otherwise: rule.get('else')?.text() ?? `${rule.need('that').text()} is false`,
    isOfValue: false,
  }));
}

/** Text with an expression in each `{}`, which may end in the name of a format, as in `{address:hex}`. */
function parseSummary(text: string): Syntax {
  const items = text.split(/\{([^{}]*)\}/).map((part, i): Syntax => {
    if (i % 2 === 0) return { kind: 'text', value: part };
    const format = FORMAT_NAMES.find((name) => part.endsWith(`:${name}`) && !part.endsWith(`::${name}`));
    if (!format) return parseSyntax(part);
    return { kind: 'formatted', format, target: parseSyntax(part.slice(0, -format.length - 1)) };
  });
  return { kind: 'format', items };
}

/** `-hexv-summary`, or else what the template gives other tools for the purpose. */
export function readSummary(map: Entry, type: Type): Expression | undefined {
  const own = map.get('-hexv-summary');
  if (own)
    return placed(
      new Expression(
        own.within(() => parseSummary(own.text())),
        type,
      ),
      own,
    );
  // Kaitai's compiler does not check this key, so a mistake in it is no reason to refuse the template.
  const foreign = map.get('-webide-representation')?.value;
  const text = typeof foreign === 'string' && foreign.replace(/(\{[\w.]+):(?!hex\})[^{}]*\}/g, '$1}');
  const syntax = text ? ignoreErrors(() => parseSummary(text)) : undefined;
  return syntax ? new Expression(syntax, type) : optional(map, 'to-string', type);
}
