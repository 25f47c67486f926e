import { isInteger } from '../language/integers.js';
import { areEqual } from '../language/operators.js';
import {
  Blob,
  booleanOf,
  EnumValue,
  forExpression,
  isList,
  isStruct,
  type Value,
} from '../language/values.js';
import { asFault, type Fault } from '../reader/fault.js';
import { wrongContents } from '../reader/item.js';
import type { Node } from '../reader/node.js';
import { briefText, shownNode } from './display.js';
import { NUMBER_FORMATS } from './formats.js';
import { expectedOf } from './summing.js';

/** A value of a field, in a message. */
export function quoted(node: Node, value: Value): string {
  if (value instanceof EnumValue && value.name) return value.name;
  if (node.field.format !== 'hex' || !isInteger(value)) return briefText(value) ?? 'it';
  return NUMBER_FORMATS.hex!(value, node.field.type?.kind === 'integer' ? node.field.type.size : 0)!;
}

/** The fault, unless another node shows it. */
function unlessShown(fault: Fault | undefined, node: Node): string | undefined {
  return fault && (fault.shownAt ?? node.path) === node.path ? fault.message : undefined;
}

function readingProblem(node: Node): string | undefined {
  const { field, value } = node;
  if (node.fault) return unlessShown(node.fault, node);
  if (field.isInline && isStruct(value)) return unlessShown(node.finish() ?? shownNode(node).fault, node);
  const stream = !field.process
    ? undefined
    : value instanceof Blob
      ? value.stream
      : isStruct(value)
        ? value.io
        : undefined;
  if (!stream || stream.size < 0) return undefined;
  const { fault } = stream.pages.content;
  if (fault) fault.shownAt ??= node.path;
  return unlessShown(fault, node);
}

function valueProblem(node: Node): string | undefined {
  const { field, value, owner } = node;
  if (field.contents && value instanceof Blob && !field.contents.equals(value.bytes()))
    return wrongContents(value.bytes(), field.contents);
  if (field.mustBeInEnum && value instanceof EnumValue && !value.name)
    return `${value.value} is not allowed: it must be in ${value.type.name}`;
  if (field.rules.length > 0) {
    const broken = owner.withItem(forExpression(value), node.index, () =>
      field.rules.find(({ that }) => !booleanOf(that.run(owner))),
    );
    if (broken)
      return broken.isOfValue
        ? `${quoted(node, value)} is not allowed: ${broken.otherwise}`
        : broken.otherwise;
  }
  if (isStruct(value) && value.node === node)
    return value.type.rules.find(({ that }) => !booleanOf(that.run(value)))?.otherwise;
  const expected = field.checks.length > 0 ? expectedOf(node) : undefined;
  if (!expected || expected.check.isLoose || areEqual(forExpression(value), expected.value)) return undefined;
  const { algorithm } = expected.check;
  const what = typeof algorithm === 'object' ? 'bad checksum' : algorithm ? 'wrong length' : 'wrong value';
  return `${what}: it is ${quoted(node, value)}, and should be ${quoted(node, expected.value)}`;
}

export function problemOf(node: Node): string | undefined {
  const { field } = node;
  const isPlain = typeof node.value === 'number' && field.rules.length === 0 && field.checks.length === 0;
  if (isPlain && !node.fault) return undefined;
  try {
    const problem = readingProblem(node);
    return (
      problem ?? (node.fault || node.value === null || isList(node.value) ? undefined : valueProblem(node))
    );
  } catch (error) {
    const fault = asFault(error);
    return fault.shownAt === undefined ? `cannot be checked: ${fault.message}` : undefined;
  }
}
