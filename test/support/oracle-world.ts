// The oracle's own geometry: brute force, and nothing from src.
export const xy = (p) => (Array.isArray(p) ? p : [p.x, p.y]);
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const angleApart = (a, b) => Math.abs(Math.atan2(Math.sin(a - b), Math.cos(a - b)));

export const sidesOf = (ring) => ring.map((p, i) => [p, ring[(i + 1) % ring.length]]);
const leftness = (a, b, p) => (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);

export function toSide(p, a, b) {
  const [x, y, u, v] = [p[0] - a[0], p[1] - a[1], b[0] - a[0], b[1] - a[1]];
  const t = Math.max(0, Math.min(1, (x * u + y * v) / (u * u + v * v) || 0));
  return Math.sqrt((x - t * u) ** 2 + (y - t * v) ** 2);
}

/** Whether two sides cross by more than a touch. */
function pierces(a, b, c, d) {
  const straddles = (p, q, r, s) => {
    const [u, v] = [leftness(p, q, r), leftness(p, q, s)];
    return u * v < 0 && Math.min(Math.abs(u), Math.abs(v)) > 2e-6 * apart(p, q);
  };
  return straddles(a, b, c, d) && straddles(c, d, a, b);
}

/** By the angle that the ring subtends. */
export function surrounds(ring, p) {
  const subtended = ([a, b]) =>
    Math.atan2(leftness(p, a, b), (a[0] - p[0]) * (b[0] - p[0]) + (a[1] - p[1]) * (b[1] - p[1]));
  return Math.abs(sidesOf(ring).reduce((sum, side) => sum + subtended(side), 0)) > 3;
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

export const cornersAt = (footprint, { at, heading }) =>
  footprint
    .map(xy)
    .map(([x, y]) => [
      at[0] + x * Math.cos(heading) - y * Math.sin(heading),
      at[1] + x * Math.sin(heading) + y * Math.cos(heading),
    ]);

/** The gap at one sample. It is −1 where a footprint cuts a wall or covers one. */
function gapOf(robot, sample, walls) {
  const corners = robot.footprint ? cornersAt(robot.footprint, sample) : [sample.at];
  const sides = robot.footprint ? sidesOf(corners) : [];
  let least = Infinity;
  for (const [a, b, radius = 0] of walls) {
    let gap = Infinity;
    for (const corner of corners) gap = Math.min(gap, toSide(corner, a, b));
    for (const [c, d] of sides) gap = pierces(a, b, c, d) ? -1 : Math.min(gap, toSide(a, c, d), toSide(b, c, d));
    if (robot.footprint && gap > 2e-6 && surrounds(corners, a)) gap = -1;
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
  let least = Infinity;
  for (let first = 0; first < samples.length; first += BATCH) {
    const batch = samples.slice(Math.max(0, first - 1), first + BATCH);
    const spread = Math.max(...batch.map((s) => apart(s.at, batch[0].at))) + extentOf(robot);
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
      gaps.push(!robot.footprint && near.some(cuts) ? -1 : gapOf(robot, here, near));
      least = Math.min(least, gaps[i]);
    }
  }
  return gaps;
}
