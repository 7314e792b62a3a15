import type { Span } from "./span.ts";

/** A span at one parameter: the offset from its first point, the derivative, and the signed curvature. */
export interface Local {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly curvature: number;
}

/** For any span but a turn on the spot. */
export function localAt({ points, weights }: Span, t: number): Local {
  const degree = points.length - 1;
  const x0 = points[0][0];
  const y0 = points[0][1];
  const s = 1 - t;
  // Three neighbouring homogeneous points, a, b and c, are what de Casteljau's construction has left two steps from its
  // end. Each is a Bernstein sum of degree n − 2, taken here by Horner's rule so that nothing is allocated.
  let ax = 0;
  let ay = 0;
  let aw = 0;
  let bx = 0;
  let by = 0;
  let bw = 0;
  let cx = 0;
  let cy = 0;
  let cw = 0;
  let basis = 1;
  for (let i = 0; i <= degree - 2; i++) {
    const u = basis * weights[i];
    const v = basis * weights[i + 1];
    const w = basis * weights[i + 2];
    ax = ax * s + u * (points[i][0] - x0);
    ay = ay * s + u * (points[i][1] - y0);
    aw = aw * s + u;
    bx = bx * s + v * (points[i + 1][0] - x0);
    by = by * s + v * (points[i + 1][1] - y0);
    bw = bw * s + v;
    cx = cx * s + w * (points[i + 2][0] - x0);
    cy = cy * s + w * (points[i + 2][1] - y0);
    cw = cw * s + w;
    basis *= (t * (degree - 2 - i)) / (i + 1);
  }
  const straight = degree === 1;
  const pw = straight ? weights[0] : s * aw + t * bw;
  const qw = straight ? weights[1] : s * bw + t * cw;
  const px = (s * ax + t * bx) / pw;
  const py = (s * ay + t * by) / pw;
  const qx = straight ? points[1][0] - x0 : (s * bx + t * cx) / qw;
  const qy = straight ? points[1][1] - y0 : (s * by + t * cy) / qw;
  const weight = s * pw + t * qw;
  const factor = (degree * pw * qw) / (weight * weight);
  const dx = factor * (qx - px);
  const dy = factor * (qy - py);
  const area = straight ? 0 : (bx / bw - ax / aw) * (cy / cw - by / bw) - (by / bw - ay / aw) * (cx / cw - bx / bw);
  const speed = weight * Math.sqrt(dx * dx + dy * dy);
  return {
    x: (s * pw * px + t * qw * qx) / weight,
    y: (s * pw * py + t * qw * qy) / weight,
    dx,
    dy,
    curvature: area === 0 ? 0 : (degree * degree * (degree - 1) * aw * bw * cw * area) / (speed * speed * speed),
  };
}
