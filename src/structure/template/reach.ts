// What a field may hold, at any depth, so that a search can pass over those that cannot matter.
import { spend } from '../reader/work.js';
import type { Field, Type } from './model.js';

export function structTypesOf(field: Field): Type[] {
  return field.types.flatMap((type) => (type.kind === 'struct' ? [type.type] : []));
}

function fieldsWithin(field: Field, enters: (field: Field) => boolean = () => true): Field[] {
  const types = new Set(structTypesOf(field));
  const fields: Field[] = [];
  for (const type of types)
    for (const inner of type.fields.values()) {
      fields.push(inner);
      if (enters(inner)) for (const each of structTypesOf(inner)) types.add(each);
    }
  spend(fields.length >> 2);
  return fields;
}

function remembered(test: (field: Field) => boolean): (field: Field) => boolean {
  const known = new WeakMap<Field, boolean>();
  return (field) => known.get(field) ?? known.set(field, test(field)).get(field)!;
}

/** A test of whether anything within a field passes `test`. */
export function holding(test: (field: Field) => boolean): (field: Field) => boolean {
  return remembered((field) => fieldsWithin(field).some(test));
}

/** Whether a field has a place of its own, rather than following the one before. */
export const isPlaced = (field: Field): boolean => field.role === 'instance' && !field.value && !field.join;

const holdsOtherStream = holding((field) => field.io !== undefined);

/** Whether something within a field may lie outside it. */
export const leadsOut = remembered(
  (field) =>
    field.next !== undefined ||
    holdsOtherStream(field) ||
    (!field.isBounded && fieldsWithin(field, (inner) => !inner.isBounded).some(isPlaced)),
);

/** Whether a field holds itself, or a pointer to its own type. */
export const isRecursive = remembered((field) => {
  const types = new Set(structTypesOf(field));
  const pointsBack = (inner: Field): boolean =>
    isPlaced(inner) && structTypesOf(inner).some((type) => types.has(type));
  return fieldsWithin(field).some((inner) => inner === field || pointsBack(inner));
});
