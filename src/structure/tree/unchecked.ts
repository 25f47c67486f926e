// Sums that a file holds but hexv cannot test. They are no problem, but must not pass for right.
import { booleanOf, isList } from '../language/values.js';
import { asFault } from '../reader/fault.js';
import type { Node } from '../reader/node.js';

export function whyUnchecked({ field, owner, value, index }: Node): string | undefined {
  if (field.unchecked.length === 0 || value === null || isList(value)) return undefined;
  try {
    return owner.withItem(value, index, () =>
      field.unchecked.find(({ condition }) => booleanOf(condition.run(owner))),
    )?.reason;
  } catch (error) {
    // The field that cannot be read says so itself.
    asFault(error);
    return undefined;
  }
}

/** Counts them by reason, since a file may have millions. */
export class UncheckedSums {
  private readonly byReason = new Map<string, { first: string; others: number }>();

  add(node: Node, reason: string | undefined): void {
    if (reason === undefined) return;
    const known = this.byReason.get(reason);
    if (known) known.others++;
    else this.byReason.set(reason, { first: node.path, others: 0 });
  }

  get lines(): string[] {
    return [...this.byReason].map(
      ([reason, { first, others }]) =>
        `${first}${others > 0 ? ` and ${others.toLocaleString('en-US')} more` : ''}: not checked: ${reason}`,
    );
  }
}
