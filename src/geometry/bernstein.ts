/**
 * A polynomial on [0, 1], as its coefficients of tⁱ(1 − t)ⁿ⁻ⁱ: Bernstein's basis without the binomials,
 * in which a product is a plain convolution.
 */
export type Polynomial = readonly number[];

/** The polynomial that has these Bézier control values. */
export function fromControls(values: readonly number[]): Polynomial {
  const coefficients: number[] = [];
  let binomial = 1;
  for (let i = 0; i < values.length; i++) {
    coefficients.push(values[i] * binomial);
    binomial *= (values.length - 1 - i) / (i + 1);
  }
  return coefficients;
}

export function product(a: Polynomial, b: Polynomial): Polynomial {
  const result: number[] = [];
  for (let k = 0; k < a.length + b.length - 1; k++) {
    let sum = 0;
    for (let i = Math.max(0, k - b.length + 1); i <= k && i < a.length; i++) sum += a[i] * b[k - i];
    result.push(sum);
  }
  return result;
}

export function derivative(a: Polynomial): Polynomial {
  const result: number[] = [];
  for (let i = 1; i < a.length; i++) result.push(i * a[i] - (a.length - i) * a[i - 1]);
  return result;
}

/** a·d − b·c, where both products have one degree. */
export function determinant(a: Polynomial, b: Polynomial, c: Polynomial, d: Polynomial): Polynomial {
  const second = product(b, c);
  return product(a, d).map((value, i) => value - second[i]);
}

/** Where the Bézier function with these control values changes sign, in order. */
export function signChanges(controls: readonly number[], from = 0, to = 1): number[] {
  if (controls.every((value) => value > 0) || controls.every((value) => value <= 0)) return [];
  const [first, last] = [controls[0], controls[controls.length - 1]];
  if (controls.length === 2) return [from + ((to - from) * first) / (first - last)];
  const middle = (from + to) / 2;
  if (to - from < 1e-14) return [middle];
  const [before, after] = [restricted(controls, 0, 0.5), restricted(controls, 0.5, 1)];
  return [...signChanges(before, from, middle), ...signChanges(after, middle, to)];
}

/** De Casteljau's construction, for the control values between two parameters. */
export function restricted(controls: readonly number[], from: number, to: number): number[] {
  const values = controls.slice();
  const [last, share] = [values.length - 1, from / to];
  for (let first = 1; first <= last && to < 1; first++)
    for (let i = last; i >= first; i--) values[i] = (1 - to) * values[i - 1] + to * values[i];
  for (let count = last; count > 0 && from > 0; count--)
    for (let i = 0; i < count; i++) values[i] = (1 - share) * values[i] + share * values[i + 1];
  return values;
}
