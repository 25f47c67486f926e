import type { Node } from '../../../../structure/structure.js';
import type { Job } from '../../../../support/job.js';
import { withCommas } from '../../../../support/units.js';
import type { Row } from '../state.js';
import type { Tree } from './tree.js';

const MOST_MATCHES = 10_000;

/** The fields whose name, value or label holds some text. Whoever needs more of them drives the one search on. */
class Matches {
  readonly rows: Row[] = [];
  private readonly search: Job;
  private isComplete = false;

  constructor(
    { structure }: Tree,
    readonly filter: string,
  ) {
    const wanted = filter.toLowerCase();
    // A dot or a bracket is most likely part of a path.
    const nameOf = /[.[]/.test(filter) ? (node: Node) => node.path : (node: Node) => node.name;
    this.search = structure.walk(structure.root, {
      visit: (node) => {
        if (!node.parent) return true;
        const description = structure.descriptionOf(node);
        const { value = '', label = '' } = description;
        if (`${nameOf(node)} = ${value} ${label}`.toLowerCase().includes(wanted) && !this.isFull)
          this.rows.push({ ...description, key: node.path, node });
        return true;
      },
    });
  }

  private get isFull(): boolean {
    return this.rows.length >= MOST_MATCHES;
  }

  *findAtLeast(count: number): Job {
    while (this.rows.length < count && !this.isComplete && !this.isFull) {
      const step = this.search.next();
      if (step.done) this.isComplete = true;
      else yield step.value;
    }
  }

  /** `3 of 120`. */
  position(index: number): string {
    const { rows, isComplete, isFull } = this;
    if (rows.length === 0) return isComplete ? 'none' : '';
    return `${withCommas(index + 1)} of ${withCommas(rows.length)}${isComplete && !isFull ? '' : '+'}`;
  }
}

const latest = new WeakMap<Tree, Matches>();

export function matchesOf(tree: Tree, filter: string): Matches {
  if (latest.get(tree)?.filter !== filter) latest.set(tree, new Matches(tree, filter));
  return latest.get(tree)!;
}
