// Compares a finished draft with the file as it was.
import { changeSince, splice, type Change } from '../../bytes/change.js';
import type { Job } from '../../support/job.js';
import { plural } from '../../support/units.js';
import { Blob, isStruct, type Value } from '../language/values.js';
import type { Node } from '../reader/node.js';
import type { Structure } from '../structure.js';
import { labelOf, valueText } from '../tree/display.js';
import { problemOf } from '../tree/problems.js';
import { warningOn } from '../tree/warnings.js';
import { isUntouched } from './checks.js';
import type { Draft } from './draft.js';
import { documentOf } from './splices.js';
import { Footprint } from './touched.js';
import { walkPairs } from './pair-walk.js';

export const MOST_PROBLEMS = 20;

/** The texts hold the file's own characters: pass them through `printable`. */
export interface FieldChange {
  readonly path: string;
  /** In the file as it was. */
  readonly offset: number;
  readonly from: string;
  readonly to: string;
}

export interface FieldProblem {
  readonly path: string;
  readonly problem: string;
}

export interface Edit {
  /** To the structure's source. It is empty if there was nothing to change. */
  readonly change: Change;
  /** The field that was set comes first. */
  readonly fields: readonly FieldChange[];
  /** The first few problems that an edit brings, or that a repair leaves. */
  readonly problems: readonly FieldProblem[];
}

function displayed(node: Node | undefined): string {
  if (!node) return 'nothing';
  const [text = '', label] = [valueText(node), labelOf(node)];
  const { value, field } = node;
  if (label !== undefined) return field.format && !field.summary ? label : `${text} (${label})`;
  if (!(value instanceof Blob)) return text;
  const size = plural(value.stream.size, 'byte');
  if (field.padding !== undefined) return size;
  return text === '' ? 'nothing' : /\.\.\."?$/.test(text) ? `${text} (${size})` : text;
}

/** A sum or a compressed field is costly to judge, so it is passed over if its bytes are the same as before. */
function newProblem(
  now: Node,
  old: Node | undefined,
  isWritten: boolean,
  footprint: Footprint,
): string | undefined {
  if (old && !isWritten && !now.fault) {
    const { checks, process } = now.field;
    if (checks.length > 0 && isUntouched(now, old, footprint)) return undefined;
    if (process && now.range && old.range && footprint.keeps(now.range, old.range)) return undefined;
  }
  const problem = problemOf(now);
  return problem !== undefined && (isWritten || !old || problemOf(old) === undefined) ? problem : undefined;
}

/** Whether a join has the bytes and the parameters that it had. Reading one again may take long. */
function isSameJoin(now: Node, old: Node, footprint: Footprint): boolean {
  const paramsOf = ({ container }: Node): Value[] =>
    container && isStruct(container) ? container.type.params.map((param) => container.get(param)) : [];
  const [is, was] = [now.joinedRanges(Infinity), old.joinedRanges(Infinity)];
  const oldParams = paramsOf(old);
  return (
    is.length === was.length &&
    is.every((range, i) => footprint.keeps(range, was[i])) &&
    paramsOf(now).every((value, i) => value === oldParams[i])
  );
}

/** A warning counts too, since whoever makes an edit should hear of it. */
function* firstProblemIn(structure: Structure, node: Node): Job<FieldProblem | undefined> {
  let first: FieldProblem | undefined;
  yield* structure.walk(node, {
    visit(each) {
      const problem = first ? undefined : (problemOf(each) ?? warningOn(each));
      if (problem !== undefined) first = { path: each.path, problem };
      return !first;
    },
  });
  return first;
}

export function* reportOn(draft: Draft): Job<Edit> {
  const { original, structure, written } = draft;
  const source = documentOf(original.source);
  const change = changeSince(draft.base, draft.document).map(({ from, removed, inserted }) =>
    splice(source, from, from + removed.size, inserted),
  );
  const fields = new Map<string, FieldChange>();
  const problems: FieldProblem[] = [];
  const joins: [now: Node, old: Node | undefined][] = [];
  const footprint = new Footprint(change);
  yield* walkPairs(structure, original, footprint, (now, old) => {
    const { path } = (now ?? old)!;
    const isWritten = written.has(path);
    const problem =
      now && problems.length < MOST_PROBLEMS ? newProblem(now, old, isWritten, footprint) : undefined;
    if (isWritten)
      fields.set(path, { path, offset: (old ?? now)!.offset!, from: displayed(old), to: displayed(now) });
    if (problem !== undefined) problems.push({ path, problem });
    if (now?.field.join && now.io && !(old && isSameJoin(now, old, footprint))) joins.push([now, old]);
  });
  for (const [now, old] of joins) {
    const problem = problems.length < MOST_PROBLEMS && (yield* firstProblemIn(structure, now));
    if (problem && !(old && (yield* firstProblemIn(original, old)))) problems.push(problem);
  }
  return { change, fields: [...written].flatMap((path) => fields.get(path) ?? []), problems };
}
