import { binarySearch } from '../support/units.js';
import AGES from './ages.json' with { type: 'json' };

let ranges: { first: number; last: number; age: number }[] | undefined;

/** The version of Unicode that has all of a cluster's code points, or undefined if none has. */
export function clusterAgeOf(cluster: string): number | undefined {
  const age = [...cluster].reduce((newest, character) => Math.max(newest, ageOf(character) ?? Infinity), 0);
  return age === Infinity ? undefined : age;
}

/** The version of Unicode that added a character, such as 15.1, or undefined if none has. */
export function ageOf(character: string): number | undefined {
  const codePoint = character.codePointAt(0) ?? 0;
  if (codePoint < 0x100) return 1.1;
  const all = (ranges ??= Object.entries(AGES)
    .flatMap(([version, list]) =>
      list.split(' ').map((range) => {
        const [first, last = first] = range.split('-').map((digits) => parseInt(digits, 16));
        return { first, last, age: Number(version) };
      }),
    )
    .sort((a, b) => a.first - b.first));
  const range = all[binarySearch(all.length, (index) => all[index].last < codePoint)];
  return range.first <= codePoint ? range.age : undefined;
}
