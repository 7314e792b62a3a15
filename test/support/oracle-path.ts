// The oracle's own curves: the defining sums, differentiated term by term.
import { angleApart, apart } from "./oracle-world.ts";

function sumAt(controls, t) {
  const n = controls.length - 1;
  let sum = 0;
  for (let i = 0, factor = 1; i <= n; factor *= (t * (n - i)) / (i + 1), i++)
    sum = sum * (1 - t) + controls[i] * factor;
  return sum;
}

const slopesOf = (controls) => controls.slice(1).map((c, i) => (controls.length - 1) * (c - controls[i]));
const jetOf = (controls) => [controls, slopesOf(controls), slopesOf(slopesOf(controls))];

/** A coordinate and its first two derivatives, by the quotient rule. */
function quotientAt(jet, t, w, w1, w2) {
  const value = sumAt(jet[0], t) / w;
  const first = (sumAt(jet[1], t) - value * w1) / w;
  return { value, first, second: (sumAt(jet[2], t) - 2 * first * w1 - value * w2) / w };
}

/** Gives the span's samples by their parameter. `samplesOf` fills in their places on a path. */
function samplerOf({ points, weights, heading, turn, facing, reverse }, span?) {
  const [start] = points;
  if (points.length === 1)
    return (t) => ({ t, at: start, heading: heading + t * turn, course: undefined, curvature: 0, span, distance: 0 });
  const [xs, ys] = [0, 1].map((axis) => jetOf(points.map((p, i) => (p[axis] - start[axis]) * weights[i])));
  const ws = jetOf(weights);
  return (t) => {
    const w = sumAt(ws[0], t);
    const w1 = sumAt(ws[1], t);
    const w2 = sumAt(ws[2], t);
    const x = quotientAt(xs, t, w, w1, w2);
    const y = quotientAt(ys, t, w, w1, w2);
    const course = Math.atan2(y.first, x.first);
    const bend = (x.first * y.second - y.first * x.second) / Math.sqrt(x.first ** 2 + y.first ** 2) ** 3;
    return {
      t,
      at: [start[0] + x.value, start[1] + y.value],
      heading: facing ? sumAt(facing, t) : course + (reverse ? Math.PI : 0),
      course,
      curvature: points.length === 2 ? 0 : bend,
      span,
      distance: 0,
    };
  };
}

export function sampleAt(curve, t) {
  const { span, distance, ...sample } = samplerOf(curve)(t);
  return sample;
}

/** Samples no more than `step` and 0.02 rad apart, each with its span's index and its distance along the path. */
export function samplesOf(spans, step) {
  const samples = [];
  let distance = 0;
  for (const [index, span] of spans.entries()) {
    const at = samplerOf(span, index);
    const fill = (a, b, depth) => {
      const turn = angleApart(a.course ?? a.heading, b.course ?? b.heading);
      if (
        depth < 3 ||
        (depth < 45 && (Math.max(turn, angleApart(a.heading, b.heading)) > 0.02 || apart(a.at, b.at) > step))
      ) {
        const middle = at((a.t + b.t) / 2);
        fill(a, middle, depth + 1);
        fill(middle, b, depth + 1);
        return;
      }
      distance += apart(a.at, b.at) * (1 + turn ** 2 / 24);
      b.distance = distance;
      samples.push(b);
    };
    const first = Object.assign(at(0), { distance });
    samples.push(first);
    fill(first, at(1), 0);
  }
  return samples;
}
