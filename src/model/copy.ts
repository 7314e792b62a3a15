/** As `{ ...value, ...changes }`, for what every pose copies: after a spread, V8 sets each named key the slow way. */
export const copyWith = <Value extends object>(value: Value, changes: Partial<Value>): Value =>
  Object.assign({ ...value }, changes);

/** Where a copy of a list has another item than its original. It looks into none of them, so a long list is no cost. */
export function changedIndices<Item>(original: readonly Item[], copy: readonly Item[]): number[] {
  const changed: number[] = [];
  for (let index = 0; index < copy.length; index++) if (copy[index] !== original[index]) changed.push(index);
  return changed;
}
