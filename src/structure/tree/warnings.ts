// What is no problem, but must not pass in silence, such as a sum that hexv cannot test.
import { booleanOf, isList } from '../language/values.js';
import { asFault } from '../reader/fault.js';
import type { Node } from '../reader/node.js';

export function warningOn({ field, owner, value, index }: Node): string | undefined {
  if (field.warnings.length === 0 || value === null || isList(value)) return undefined;
  try {
    return owner.withItem(value, index, () =>
      field.warnings.find(({ condition }) => booleanOf(condition.run(owner))),
    )?.text;
  } catch (error) {
    // The field that cannot be read says so itself.
    asFault(error);
    return undefined;
  }
}

/** Counts those with the same text, since a file may have millions. */
export class Warnings {
  private readonly byText = new Map<string, { first: string; others: number }>();

  add(node: Node): void {
    const text = warningOn(node);
    if (text === undefined) return;
    const known = this.byText.get(text);
    if (known) known.others++;
    else this.byText.set(text, { first: node.path, others: 0 });
  }

  get lines(): string[] {
    return [...this.byText].map(
      ([text, { first, others }]) =>
        `${first}${others > 0 ? ` and ${others.toLocaleString('en-US')} more` : ''}: ${text}`,
    );
  }
}
