// The parser of Kaitai's expressions.
import { HexvError } from '../../support/errors.js';
import { narrow, type Integer } from './integers.js';
import { tokensOf, type Token } from './tokens.js';

export type Syntax =
  | { kind: 'integer'; value: Integer }
  | { kind: 'float'; value: number }
  | { kind: 'text'; value: string }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'list' | 'format'; items: Syntax[] }
  | { kind: 'name'; name: string }
  | { kind: 'enum'; path: string[]; name: string }
  | { kind: 'sizeof'; type: string; inBits: boolean }
  | { kind: 'cast'; target: Syntax; type: string }
  /** `{x:hex}` in a summary. */
  | { kind: 'formatted'; target: Syntax; format: string }
  | { kind: 'member'; target: Syntax; name: string; args: Syntax[] }
  | { kind: 'index'; target: Syntax; index: Syntax }
  | { kind: 'unary'; operator: string; operand: Syntax }
  | { kind: 'binary'; operator: string; left: Syntax; right: Syntax }
  | { kind: 'choice'; condition: Syntax; yes: Syntax; no: Syntax };

/** From the loosest to the tightest. Unlike in C, `&` binds more tightly than `==`. */
const LEVELS = [
  ['or'],
  ['and'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const COMPARISON = 2;
const PRECEDENCE = new Map(LEVELS.flatMap((level, i) => level.map((operator) => [operator, i])));
const SLIPS: Record<string, string> = { '&&': 'and', '||': 'or', '!': 'not', '=': '==' };
const DEEPEST = 100;

class Parser {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    private readonly input: string,
    private depth = 0,
  ) {
    this.tokens = tokensOf(input);
  }

  /** The next token, unless it is quoted text. */
  private get next(): string | undefined {
    const token = this.tokens[this.at] as Token | undefined;
    return token?.kind === 'text' || token?.kind === 'format' ? '"' : token?.text;
  }

  private fail(expected: string): never {
    const { next } = this;
    const found = next === undefined ? 'at the end' : next === '"' ? 'before the text' : `before "${next}"`;
    const cause = next && Object.hasOwn(SLIPS, next) ? `write "${SLIPS[next]}" for "${next}"` : undefined;
    throw new HexvError(`cannot read "${this.input.trim()}": ${cause ?? `expected ${expected} ${found}`}`);
  }

  take(text: string): boolean {
    if (this.next !== text) return false;
    this.at++;
    return true;
  }

  private expect(text: string): void {
    if (!this.take(text)) this.fail(`"${text}"`);
  }

  end(): void {
    if (this.at < this.tokens.length) this.fail('an operator');
  }

  name(): string {
    return this.tokens[this.at]?.kind === 'name' ? this.tokens[this.at++].text : this.fail('a name');
  }

  path(separator: string): string[] {
    const path = [this.name()];
    while (this.take(separator)) path.push(this.name());
    return path;
  }

  list(close: string): Syntax[] {
    const items: Syntax[] = [];
    while (!this.take(close)) {
      items.push(this.expression());
      if (this.next !== close && (!this.take(',') || (close === ')' && this.next === close)))
        this.fail(this.next === close ? 'a value' : `"${close}"`);
    }
    return items;
  }

  expression(): Syntax {
    if (++this.depth > DEEPEST) throw new HexvError(`an expression nests more than ${DEEPEST} deep`);
    let result = this.binary(0);
    if (this.take('?')) {
      const yes = this.expression();
      this.expect(':');
      result = { kind: 'choice', condition: result, yes, no: this.expression() };
    }
    this.depth--;
    return result;
  }

  private binary(loosest: number): Syntax {
    let left: Syntax =
      loosest <= COMPARISON && this.take('not')
        ? { kind: 'unary', operator: 'not', operand: this.binary(COMPARISON) }
        : this.unary();
    for (;;) {
      const operator = this.next ?? '';
      const level = PRECEDENCE.get(operator) ?? -1;
      if (level < loosest) return left;
      this.at++;
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Syntax {
    if (this.take('+')) return this.unary();
    const operator = this.next ?? '';
    if (!this.take('-') && !this.take('~')) return this.postfix();
    const operand = this.unary();
    if (operator === '-' && operand.kind === 'integer')
      return { kind: 'integer', value: narrow(-BigInt(operand.value)) };
    return { kind: 'unary', operator, operand };
  }

  private postfix(): Syntax {
    for (let target = this.atom(); ;) {
      if (this.take('[')) {
        target = { kind: 'index', target, index: this.expression() };
        this.expect(']');
      } else if (this.take('.')) {
        const name = this.name();
        target =
          name === 'as' && this.next === '<'
            ? { kind: 'cast', target, type: this.typeArgument() }
            : { kind: 'member', target, name, args: this.take('(') ? this.list(')') : [] };
      } else return target;
    }
  }

  private typeArgument(): string {
    this.expect('<');
    this.take('::');
    let type = this.path('::').join('::');
    if (this.take('[')) {
      this.expect(']');
      type += '[]';
    }
    // In `x.as<u4>>>2` the closing bracket has run into the operator.
    if (this.next?.length === 2 && this.next[0] === '>') {
      const rest = this.tokens.splice(this.at, 2).map(({ text }) => text);
      this.tokens.splice(this.at, 0, ...tokensOf(rest.join('').slice(1)));
    } else this.expect('>');
    return type;
  }

  private atom(): Syntax {
    if (this.take('[')) return { kind: 'list', items: this.list(']') };
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    this.take('::');
    const token = this.tokens[this.at] as Token | undefined;
    if (!token || token.kind === 'operator') return this.fail('a value');
    if (token.kind === 'name') return this.named();
    this.at++;
    const digits = token.text.replaceAll('_', '');
    if (token.kind === 'integer') return { kind: 'integer', value: narrow(BigInt(digits)) };
    if (token.kind === 'float') return { kind: 'float', value: Number(digits) };
    if (token.kind === 'format') return formatOf(token.parts, this.depth);
    let value = token.text;
    while (this.tokens[this.at]?.kind === 'text') value += this.tokens[this.at++].text;
    return { kind: 'text', value };
  }

  private named(): Syntax {
    const path = this.path('::');
    const name = path.pop()!;
    if (path.length > 0) return { kind: 'enum', path, name };
    if (name === 'true' || name === 'false') return { kind: 'boolean', value: name === 'true' };
    if ((name === 'sizeof' || name === 'bitsizeof') && this.next === '<')
      return { kind: 'sizeof', type: this.typeArgument(), inBits: name === 'bitsizeof' };
    return { kind: 'name', name };
  }
}

/** Text and expressions by turns. */
function formatOf(parts: readonly string[], depth = 0): Syntax {
  const items = parts.map((part, i): Syntax =>
    i % 2 ? parseSyntax(part, depth) : { kind: 'text', value: part },
  );
  return { kind: 'format', items };
}

export function parseSyntax(input: string, depth = 0): Syntax {
  const parser = new Parser(input, depth);
  const syntax = parser.expression();
  parser.end();
  return syntax;
}

/** `a::b(1, 2)` for a type, or `a.b(1, 2)` for a process. */
export function parseCall(input: string, separator: string): { name: string; args: Syntax[] } {
  const parser = new Parser(input);
  const name = parser.path(separator).join(separator);
  const args = parser.take('(') ? parser.list(')') : [];
  parser.end();
  return { name, args };
}

export function partsOf(syntax: Syntax): Syntax[] {
  switch (syntax.kind) {
    case 'list':
    case 'format':
      return syntax.items;
    case 'cast':
    case 'formatted':
      return [syntax.target];
    case 'member':
      return [syntax.target, ...syntax.args];
    case 'index':
      return [syntax.target, syntax.index];
    case 'unary':
      return [syntax.operand];
    case 'binary':
      return [syntax.left, syntax.right];
    case 'choice':
      return [syntax.condition, syntax.yes, syntax.no];
    default:
      return [];
  }
}

/** Whether an expression uses any of these names, alone or after a dot. */
export function mentions(syntax: Syntax, ...names: string[]): boolean {
  if ((syntax.kind === 'name' || syntax.kind === 'member') && names.includes(syntax.name)) return true;
  return partsOf(syntax).some((part) => mentions(part, ...names));
}
