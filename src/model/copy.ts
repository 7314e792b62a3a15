/** As `{ ...value, ...changes }`, for what every pose copies: after a spread, V8 sets each named key the slow way. */
export const copyWith = <Value extends object>(value: Value, changes: Partial<Value>): Value =>
  Object.assign({ ...value }, changes);
