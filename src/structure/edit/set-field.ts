import { HexvError } from '../../support/errors.js';
import type { Job } from '../../support/job.js';
import { spacedHex } from '../../support/units.js';
import { Blob, booleanOf, EnumValue, forExpression } from '../language/values.js';
import type { Node } from '../reader/node.js';
import type { Structure } from '../structure.js';
import { shownNode } from '../tree/display.js';
import { problemOf } from '../tree/problems.js';
import { nodeNamed } from '../reader/pieces.js';
import { originalOf, unlessFaulty } from './checks.js';
import { contentAsRead, contentOf, storedForms } from './content.js';
import { Draft } from './draft.js';
import { twinIn } from './pair-walk.js';
import { parseContent, parseNumber } from './parse-value.js';
import { planRelocation } from './relocate.js';
import { reportOn, type Edit } from './report.js';
import { growthOf, slotOf, whyNotStored, type Write } from './slot.js';
import { movesBytes } from './touched.js';
import { choicesFor, typedText } from './typed-text.js';
import { RefusedEdit } from './refusal.js';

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
  const content = parseContent(text, slot, node.field);
  const forms = storedForms(node, slot, content);
  return {
    node,
    wanted: contentAsRead(node, slot, content, forms[0]),
    writes: forms.map((bytes) => ({ slot, bytes })),
  };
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
    throw new RefusedEdit(`${node.path}: ${problemOf(node)}`);
}

/** A copy is changed by changing its original, which it then follows. */
function withOriginals(node: Node, seen: Node[] = []): Node[] {
  const original = originalOf(node);
  const chain = [...seen, node];
  return original && !chain.some(({ path }) => path === original.path)
    ? withOriginals(original, chain)
    : chain;
}

function* applied(draft: Draft, asked: Request, writes: readonly Write[], typed: string): Job<Edit> {
  const { path } = asked.node;
  yield* draft.set(writes);
  const { structure, displaced } = draft;
  yield* structure.run(() => {
    const result = twinIn(structure, asked.node);
    if (!holds(result, asked)) throw new RefusedEdit(`${path} would not read back as ${typed}`);
    if (result) requireAllowed(result);
  });
  const edit = yield* reportOn(draft);
  const problems =
    displaced && edit.problems.length === 0
      ? [{ path: displaced, problem: 'it is now read from other bytes' }]
      : edit.problems;
  // An overwrite does what was asked and no more, even if that is damage. A move must leave the file sound.
  if (problems.length > 0 && movesBytes(edit.change))
    throw new RefusedEdit(`${path} cannot change size: ${problems[0].path}: ${problems[0].problem}`);
  return { ...edit, problems };
}

/** The edit made at the end of the stream. Undefined if the field may not go there, or need not. */
function* appliedElsewhere(draft: Draft, asked: Request, typed: string): Job<Edit | undefined> {
  const plan =
    growthOf(asked.writes[0]) === 0 ? undefined : yield* planRelocation(draft.structure, asked.node);
  if (!plan) return undefined;
  yield* draft.follow(plan);
  const { structure } = draft;
  const moved = yield* structure.run(() => requestFor(twinIn(structure, asked.node)!, typed));
  return yield* applied(draft, moved, moved.writes.slice(0, 1), typed);
}

/** Gives a field the value in `text`, and rewrites the lengths, pointers and checksums that depend on it. */
export function* setField(structure: Structure, node: Node, text: string): Job<Edit> {
  const typed = text.trim();
  if (typed === '') throw new HexvError(`${node.path} needs a value; for no text or bytes, write ""`);
  const { asked, first } = yield* structure.run(() => {
    const requests = withOriginals(storedNode(node)).map((each) => requestFor(each, typed));
    const isDone = (request: Request): boolean => holds(request.node, request);
    return {
      asked: requests[0],
      first: isDone(requests[0]) ? undefined : requests.findLast((each) => !isDone(each)),
    };
  });
  if (!first) return { change: [], fields: [], problems: [] };
  const newDraft = (): Draft => {
    const draft = new Draft(structure, first.node.path);
    draft.written.add(asked.node.path);
    return draft;
  };
  try {
    const edit = first === asked ? yield* appliedElsewhere(newDraft(), asked, typed) : undefined;
    if (edit) return edit;
  } catch (error) {
    // A shorter value may still be padded where it is.
    if (!(error instanceof RefusedEdit) || first.writes.length === 1) throw error;
  }
  return yield* applied(newDraft(), asked, first.writes, typed);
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
