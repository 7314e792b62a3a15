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
const jet = (controls, t) => [controls, slopesOf(controls), slopesOf(slopesOf(controls))].map((each) => sumAt(each, t));

export function sampleAt(span, t) {
  const { points, weights } = span;
  if (points.length === 1) return { t, at: points[0], heading: span.heading + t * span.turn, curvature: 0 };
  const [w, w1, w2] = jet(weights, t);
  const [[x, x1, x2], [y, y1, y2]] = [0, 1].map((axis) => {
    const [h, h1, h2] = jet(
      points.map((p, i) => (p[axis] - points[0][axis]) * weights[i]),
      t,
    );
    const first = (h1 - (h / w) * w1) / w;
    return [h / w, first, (h2 - 2 * first * w1 - (h / w) * w2) / w];
  });
  return {
    t,
    at: [points[0][0] + x, points[0][1] + y],
    heading: span.facing ? sumAt(span.facing, t) : Math.atan2(y1, x1) + (span.reverse ? Math.PI : 0),
    course: Math.atan2(y1, x1),
    curvature: points.length === 2 ? 0 : (x1 * y2 - y1 * x2) / Math.hypot(x1, y1) ** 3,
  };
}

/** Samples no more than `step` and 0.02 rad apart, each with its span's index and its distance along the path. */
export function samplesOf(spans, step) {
  const samples = [];
  let distance = 0;
  for (const [index, span] of spans.entries()) {
    const fill = (a, b, depth) => {
      const turn = angleApart(a.course ?? a.heading, b.course ?? b.heading);
      if (
        depth < 3 ||
        (depth < 45 && (Math.max(turn, angleApart(a.heading, b.heading)) > 0.02 || apart(a.at, b.at) > step))
      ) {
        const middle = sampleAt(span, (a.t + b.t) / 2);
        fill(a, middle, depth + 1);
        fill(middle, b, depth + 1);
        return;
      }
      distance += apart(a.at, b.at) * (1 + turn ** 2 / 24);
      samples.push({ ...b, span: index, distance });
    };
    samples.push({ ...sampleAt(span, 0), span: index, distance });
    fill(sampleAt(span, 0), sampleAt(span, 1), 0);
  }
  return samples;
}
