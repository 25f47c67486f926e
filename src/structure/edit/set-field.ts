import { HexvError, Refusal } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { spacedHex } from '../../support/units.js';
import { Blob, booleanOf, EnumValue, forExpression } from '../language/values.js';
import type { Node } from '../reader/node.js';
import type { Structure } from '../structure.js';
import { shownNode } from '../tree/display.js';
import { problemOf } from '../tree/problems.js';
import { nodeNamed } from '../tree/summing.js';
import { originalOf, unlessFaulty } from './checks.js';
import { contentOf, storedForms } from './content.js';
import { Draft } from './draft.js';
import { twinIn } from './pair-walk.js';
import { parseContent, parseNumber } from './parse-value.js';
import { reportOn, type Edit } from './report.js';
import { slotOf, whyNotStored, type Write } from './slot.js';
import { choicesFor, typedText } from './typed-text.js';

/** What a field is asked to hold, and each way to store that. */
interface Request {
  readonly node: Node;
  /** A number's bytes, or text without its terminator. */
  readonly wanted: Buffer;
  readonly writes: readonly Write[];
}

/** The node that holds the value that the tree shows for this one. */
function storedNode(node: Node): Node {
  const shown = shownNode(node);
  const { value } = shown.field;
  return (shown !== node && value && nodeNamed(value, shown.owner)) || shown;
}

function requestFor(node: Node, text: string): Request {
  const slot = slotOf(node);
  if (slot.type.kind !== 'text' && slot.type.kind !== 'bytes') {
    const wanted = parseNumber(text, slot, node.field);
    return { node, wanted, writes: [{ slot, bytes: wanted }] };
  }
  const wanted = parseContent(text, slot, node.field);
  const forms = storedForms(node, slot, wanted);
  // Bytes that were padded are read back with their padding.
  const isPadded = slot.type.kind === 'bytes' && !node.field.terminator && node.field.padRight === undefined;
  return { node, wanted: isPadded ? forms[0] : wanted, writes: forms.map((bytes) => ({ slot, bytes })) };
}

function holds(node: Node | undefined, { wanted, writes: [{ slot: old }] }: Request): boolean {
  if (!node || whyNotStored(node)) return !node && wanted.length === 0;
  const slot = slotOf(node);
  if (slot.type.kind === 'text' || slot.type.kind === 'bytes')
    return contentOf(node, slot)?.equals(wanted) ?? false;
  return slot.stored.equals(wanted) && slot.isLittle === old.isLittle;
}

/** Throws if the template's `valid` or `contents` forbids the value. */
function requireAllowed(node: Node): void {
  const { field, value, owner, index } = node;
  const isBroken = (): boolean =>
    field.rules.some(({ that, isOfValue }) => isOfValue && !booleanOf(that.run(owner)));
  if (
    (field.contents && value instanceof Blob && !field.contents.equals(value.bytes())) ||
    (field.mustBeInEnum && value instanceof EnumValue && !value.name) ||
    (field.rules.length > 0 && unlessFaulty(() => owner.withItem(forExpression(value), index, isBroken)))
  )
    throw new Refusal(`${node.path}: ${problemOf(node)}`);
}

/** A copy is changed by changing its original, which it then follows. */
function withOriginals(node: Node, seen: Node[] = []): Node[] {
  const original = originalOf(node);
  const chain = [...seen, node];
  return original && !chain.some(({ path }) => path === original.path)
    ? withOriginals(original, chain)
    : chain;
}

/** Gives a field the value in `text`, and rewrites the lengths, pointers and checksums that depend on it. */
export function* setField(structure: Structure, node: Node, text: string): Job<Edit> {
  const typed = text.trim();
  if (typed === '') throw new HexvError(`${node.path} needs a value; for no text or bytes, write ""`);
  const { asked, first, isDone } = yield* structure.run(() => {
    const chain = withOriginals(storedNode(node));
    const requests = chain.map((each) => requestFor(each, typed));
    const left = requests.filter((request) => !holds(request.node, request));
    return { asked: requests[0], first: left.at(-1)!, isDone: holds(chain[0], requests[0]) };
  });
  if (isDone) return { change: [], fields: [], problems: [] };

  const draft = new Draft(structure, first.node.path);
  draft.written.add(asked.node.path);
  yield* draft.set(first.writes);
  yield* draft.structure.run(() => {
    const result = twinIn(draft.structure, asked.node);
    if (!holds(result, asked)) throw new Refusal(`${asked.node.path} would not read back as ${typed}`);
    if (result) requireAllowed(result);
  });

  const edit = yield* reportOn(draft);
  const hasMoved = edit.change.some(({ removed, inserted }) => removed.size !== inserted.size);
  const [damage] = hasMoved ? edit.problems : [];
  if (damage) throw new Refusal(`${asked.node.path} cannot be set so: ${damage.path}: ${damage.problem}`);
  if (!draft.displaced || edit.problems.length > 0) return edit;
  return { ...edit, problems: [{ path: draft.displaced, problem: 'it is now read from other bytes' }] };
}

/** The value as one would type it, or nothing if it is long, and the names that it may take. */
export function editableText(structure: Structure, node: Node): Job<{ text: string; choices: string[] }> {
  return structure.run(() => {
    const stored = storedNode(node);
    const slot = slotOf(stored);
    const { field, value } = stored;
    if (field.contents && value instanceof Blob) {
      if (field.contents.equals(value.bytes()))
        throw new HexvError(`${stored.path} must always be these bytes`);
      return { text: spacedHex(field.contents), choices: [] };
    }
    return { text: typedText(stored, slot), choices: choicesFor(stored, slot) };
  });
}
