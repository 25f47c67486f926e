import { loadPackage } from '../../support/packages.js';
import { TemplateError, type TemplateFile, type Yaml } from './entry.js';

/** Aliases can make a small file stand for any number of values. */
const MOST_VALUES = 500_000;
const MOST_CHARACTERS = 16_000_000;
const DEEPEST = 100;
const INDENT = ' '.repeat(80);

/** Where in the text the value at `path` begins, or its key if it has one. */
function positionOf(text: string, path: readonly string[]): number {
  const { parseEvents, getScalarValue, EVENT_ID } = loadPackage('js-yaml');
  const events = parseEvents(text, {});
  const after = (at: number): number => {
    if (events[at].type !== EVENT_ID.MAPPING && events[at].type !== EVENT_ID.SEQUENCE) return at + 1;
    for (at++; events[at].type !== EVENT_ID.POP;) at = after(at);
    return at + 1;
  };
  let [at, position] = [1, 0];
  for (const key of path) {
    const isMap = events[at].type === EVENT_ID.MAPPING;
    if (!isMap && events[at].type !== EVENT_ID.SEQUENCE) break;
    at++;
    for (let index = 0; ; index++, at = after(isMap ? after(at) : at)) {
      const event = events[at];
      if (event.type === EVENT_ID.POP) return position;
      const name = !isMap ? String(index) : event.type === EVENT_ID.SCALAR && getScalarValue(text, event);
      if (name !== key) continue;
      position = Math.max(
        position,
        'start' in event ? event.start : 'valueStart' in event ? event.valueStart : 0,
      );
      break;
    }
    if (isMap) at = after(at);
  }
  return position;
}

function isTooLarge(content: Yaml): boolean {
  let [count, characters] = [0, 0];
  const exceeds = (value: Yaml, depth: number): boolean =>
    ++count > MOST_VALUES ||
    depth > DEEPEST ||
    (typeof value === 'string' && (characters += value.length) > MOST_CHARACTERS) ||
    (typeof value === 'object' &&
      Object.entries(value ?? {}).some(
        ([key, inner]) => (characters += key.length) > MOST_CHARACTERS || exceeds(inner, depth + 1),
      ));
  return exceeds(content, 0);
}

/**
 * Kaitai's compiler lets a list in brackets, or quoted text, go on in a line that YAML says is indented too
 * little. Spaces there mean nothing, so each such line is given more.
 */
function loadLeniently(name: string, given: string): { content: Yaml; text: string } {
  const { load, FAILSAFE_SCHEMA, mergeTag, YAMLException } = loadPackage('js-yaml');
  let firstError: string | undefined;
  for (let [text, parsed] = [given, 0]; ; parsed += text.length) {
    try {
      return { content: load(text, { schema: FAILSAFE_SCHEMA.withTags(mergeTag) }) as Yaml, text };
    } catch (error) {
      if (!(error instanceof YAMLException)) throw error;
      const line = error.mark?.line ?? 0;
      const isShallow = error.reason === 'deficient indentation';
      const cause = isShallow ? 'a quote or a bracket above is not closed' : error.reason;
      const lines = text.split('\n');
      const hint = lines[line]?.includes('\u00a0') ? '; the line has a no-break space, U+00A0' : '';
      firstError ??= `${name}:${line + 1}: bad YAML: ${cause}${hint}`;
      if (!isShallow || parsed > MOST_CHARACTERS || !lines[line]?.trim() || lines[line].startsWith(INDENT))
        throw new TemplateError(firstError);
      text = lines.with(line, INDENT + lines[line]).join('\n');
    }
  }
}

export function parseTemplateFile(name: string, given: string): TemplateFile {
  const { content, text } = loadLeniently(name, given.replace(/\r\n?/g, '\n'));
  if (isTooLarge(content)) throw new TemplateError(`${name}:1: it expands to too many values`);
  return { name, content, lineOf: (path) => text.slice(0, positionOf(text, path)).split('\n').length };
}
