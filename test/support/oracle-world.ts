// The oracle's own geometry: brute force, and nothing from src.
export const xy = (p) => (Array.isArray(p) ? p : [p.x, p.y]);
export const apart = (a, b) => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
const TURN = 2 * Math.PI;
export const angleApart = (a, b) => Math.abs(a - b - TURN * Math.round((a - b) / TURN));

export const sidesOf = (ring) => ring.map((p, i) => [p, ring[(i + 1) % ring.length]]);
const leftness = (a, b, p) => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);

export function toSide(p, a, b) {
  const x = p[0] - a[0];
  const y = p[1] - a[1];
  const u = b[0] - a[0];
  const v = b[1] - a[1];
  const t = Math.max(0, Math.min(1, (x * u + y * v) / (u * u + v * v) || 0));
  return Math.sqrt((x - t * u) ** 2 + (y - t * v) ** 2);
}

function straddles(p, q, r, s) {
  const u = leftness(p, q, r);
  const v = leftness(p, q, s);
  return u * v < 0 && Math.min(Math.abs(u), Math.abs(v)) > 2e-6 * apart(p, q);
}

/** Whether two sides cross by more than a touch. */
const pierces = (a, b, c, d) => straddles(a, b, c, d) && straddles(c, d, a, b);

/** By the angle that the ring subtends. */
export function surrounds(ring, p) {
  let sum = 0;
  for (let i = 0; i < ring.length; i++) {
    const a = ring[i];
    const b = ring[(i + 1) % ring.length];
    sum += Math.atan2(leftness(p, a, b), (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]));
  }
  return Math.abs(sum) > 3;
}

/** A grid as a ring round it and a rectangle for each run of solid cells in a row. */
function gridShapes({ resolution, origin: [x0, y0, yaw = 0], width, height, runs }) {
  const [cos, sin] = [Math.cos(yaw) * resolution, Math.sin(yaw) * resolution];
  const block = (left, bottom, right, top) =>
    [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ].map(([i, j]) => [x0 + i * cos - j * sin, y0 + i * sin + j * cos]);
  const blocks = [];
  let cell = 0;
  for (const [i, run] of runs.entries()) {
    for (let from = cell; i % 2 === 1 && from < cell + run; ) {
      const row = Math.floor(from / width);
      const to = Math.min(cell + run, (row + 1) * width);
      blocks.push({ polygon: block(from - row * width, row, to - row * width, row + 1) });
      from = to;
    }
    cell += run;
  }
  return { frame: block(0, 0, width, height), blocks };
}

export function solidsOf({ boundary, map, obstacles = [] }) {
  const grid = map && gridShapes(map);
  const frames = [boundary?.map(xy), grid?.frame].filter(Boolean);
  const shapes = [...obstacles, ...(grid?.blocks ?? [])];
  const areas = shapes.filter((s) => s.polygon).map((s) => [s.polygon, ...(s.holes ?? [])].map((ring) => ring.map(xy)));
  const walls = [
    ...[...frames, ...areas.flat()].flatMap(sidesOf),
    ...shapes.flatMap((s) => (s.polyline ? sidesOf(s.polyline.map(xy)).slice(0, -1) : [])),
    ...shapes.flatMap(({ circle }) => (circle ? [[xy(circle.center), xy(circle.center), circle.radius]] : [])),
  ];
  const holds = (p) =>
    frames.some((ring) => !surrounds(ring, p)) ||
    areas.some(([outer, ...holes]) => surrounds(outer, p) && !holes.some((hole) => surrounds(hole, p)));
  return { walls, holds };
}

export function cornersAt(footprint, { at, heading }) {
  const cos = Math.cos(heading);
  const sin = Math.sin(heading);
  return footprint.map(xy).map((p) => [at[0] + p[0] * cos - p[1] * sin, at[1] + p[0] * sin + p[1] * cos]);
}

/** The gap at one sample. It is −1 where a footprint cuts a wall or covers one. */
function gapOf(robot, extent, sample, walls) {
  const corners = robot.footprint ? cornersAt(robot.footprint, sample) : [sample.at];
  const sides = robot.footprint ? sidesOf(corners) : [];
  let least = Infinity;
  for (const [a, b, radius = 0] of walls) {
    let gap = Infinity;
    for (const corner of corners) gap = Math.min(gap, toSide(corner, a, b));
    for (const [c, d] of sides) gap = pierces(a, b, c, d) ? -1 : Math.min(gap, toSide(a, c, d), toSide(b, c, d));
    if (robot.footprint && gap > 2e-6 && apart(a, sample.at) <= extent && surrounds(corners, a)) gap = -1;
    least = Math.min(least, gap - radius);
  }
  return least - (robot.footprint ? 0 : (robot.radius ?? 0));
}

export const extentOf = (robot) =>
  robot.footprint ? Math.max(...robot.footprint.map((p) => apart(xy(p), [0, 0]))) : (robot.radius ?? 0);

const BATCH = 25;

/** The gap at every sample, and −1 where the path jumps a wall between two. Gaps well above the least may be overstated. */
export function gapsAlong(robot, samples, { walls }) {
  const gaps = [];
  const extent = extentOf(robot);
  let least = Infinity;
  for (let first = 0; first < samples.length; first += BATCH) {
    const batch = samples.slice(Math.max(0, first - 1), first + BATCH);
    const spread = Math.max(...batch.map((s) => apart(s.at, batch[0].at))) + extent;
    const matters = spread + Math.max(least, robot.margin ?? 0) + 1e-3;
    const near = walls.filter(([a, b, radius = 0]) => toSide(batch[0].at, a, b) - radius <= matters);
    for (let i = first; i < Math.min(samples.length, first + BATCH); i++) {
      const [here, before] = [samples[i], samples[i - 1] ?? samples[i]];
      // A chord cuts the corner that its curve goes round, so a wall must pass through the curve's whole sliver to count.
      const sliver =
        apart(before.at, here.at) *
        (angleApart(before.course, here.course) || angleApart(before.heading, here.heading));
      const cuts = ([a, b]) =>
        pierces(before.at, here.at, a, b) &&
        [a, b].every((end) => toSide(end, before.at, here.at) > sliver) &&
        [before.at, here.at].every((end) => toSide(end, a, b) > 2e-6);
      gaps.push(!robot.footprint && near.some(cuts) ? -1 : gapOf(robot, extent, here, near));
      least = Math.min(least, gaps[i]);
    }
  }
  return gaps;
}
