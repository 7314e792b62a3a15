// A slow, simple second opinion on a plan. It shares no code with src, and looks at dense samples.
import { sampleAt, samplesOf } from "./oracle-path.ts";
import { angleApart, apart, cornersAt, extentOf, gapsAlong, solidsOf, surrounds, xy } from "./oracle-world.ts";

const radians = (angle) => (typeof angle === "string" ? (Number.parseFloat(angle) * Math.PI) / 180 : angle);
const place = (p) => `(${p[0].toFixed(3)}, ${p[1].toFixed(3)})`;
const groundSpeed = (pose) => Math.hypot(pose?.speed ?? 0, pose?.sideSpeed ?? 0);
const warns = (plan, code) => plan.warnings.some((warning) => warning.code === code);

/**
 * Everything that is wrong with a plan, in words. The scenario may be as typed or as parsed. With a pose, the plan's
 * waypoints are found by their ids, or else are the last ones of the scenario.
 */
export function checkPlan(scenario, plan, pose?): string[] {
  if (plan.status !== "ok") return [`no plan: ${plan.error.code}: ${plan.error.message}`];
  const robot = {
    margin: 0,
    minTurnRadius: 0,
    maxSpeed: 1,
    maxAcceleration: 1,
    maxLateralAcceleration: 1,
    ...scenario.robot,
  };
  const all = (scenario.waypoints ?? []).map((w) => ({ tolerance: 0, ...w, at: xy(w), heading: radians(w.heading) }));
  const left = pose ? all.slice(all.length - plan.waypoints.length) : all;
  const waypoints = pose ? plan.waypoints.map((mark, i) => all.find((w) => w.id === mark.id) ?? left[i]) : all;
  const start = pose ? { at: xy(pose), heading: radians(pose.heading) } : waypoints[0];
  if (plan.spans.length === 0) return waypoints.length > 0 ? [...standstill(scenario, robot, waypoints, start)] : [];
  const step = Math.max(0.01, plan.length / 3000);
  const samples = samplesOf(plan.spans, step);
  const facts = { scenario, plan, pose, robot, waypoints, start, samples, step, closed: scenario.closed && !pose };
  return [safety, joins, visits, figures, trajectory, facing].flatMap((check) =>
    [...new Set(check(facts))].slice(0, 3),
  );
}

function* standstill(scenario, robot, waypoints, start) {
  const heading = start.heading ?? waypoints.find((w) => w.heading !== undefined)?.heading;
  const stays = (w) => apart(w.at, start.at) <= w.tolerance + 1e-6 && !(angleApart(w.heading, heading) > 0.02);
  if (!waypoints.every(stays)) yield "no spans, but somewhere to go";
  if (robot.footprint && heading === undefined) return;
  const [solids, sample] = [solidsOf(scenario), { at: start.at, heading: heading ?? 0 }];
  const [gap] = gapsAlong(robot, [sample], solids);
  const corners = robot.footprint ? cornersAt(robot.footprint, sample) : [sample.at];
  const isOnOutline = Math.abs(gap + (robot.footprint ? 0 : (robot.radius ?? 0))) < 1e-6;
  const overlaps = gap < -1e-6 - (robot.footprint ? 0 : (robot.radius ?? 0));
  if (overlaps || (corners.every(solids.holds) && !isOnOutline)) yield "stands in something solid";
}

/** From too near a start, no one solid may come nearer than the lesser of the margin and its gap there. */
export function* approaches({ boundary, map, obstacles = [] }, robot, samples) {
  for (const solid of [{ boundary }, { map }, ...obstacles.map((obstacle) => ({ obstacles: [obstacle] }))]) {
    const gaps = gapsAlong(robot, samples, solidsOf(solid));
    const nearer = gaps.findIndex((gap) => gap < Math.min(robot.margin, gaps[0]) - 1e-6);
    if (nearer >= 0) yield `comes nearer to a solid at ${place(samples[nearer].at)}: the gap is ${gaps[nearer]}`;
  }
}

function* safety({ scenario, plan, robot, samples, step }) {
  const solids = solidsOf(scenario);
  const gaps = gapsAlong(robot, samples, solids);
  const inside = robot.footprint ? cornersAt(robot.footprint, samples[0]) : [samples[0].at, samples[1].at];
  if (inside.every(solids.holds)) yield "starts inside something solid";
  let needed = warns(plan, "start-too-close") ? Math.min(robot.margin, gaps[0]) : robot.margin;
  for (const [i, gap] of gaps.entries()) {
    if (gap < needed - 1e-6) yield `collides at ${place(samples[i].at)}: the gap is ${gap}`;
    if (gap >= robot.margin) needed = robot.margin;
  }
  if (gaps[0] < robot.margin - 1e-6) yield* approaches(scenario, robot, samples);
  if (needed < robot.margin - 1e-6) yield "never leaves its tight start";
  const least = gaps.reduce((a, b) => Math.min(a, b));
  const unseen = step / 2 + 0.01 * extentOf(robot) + Math.max(1e-3, 0.01 * least);
  const honest =
    plan.clearance === null ? least === Infinity : plan.clearance <= least + 1e-6 && plan.clearance >= least - unseen;
  if (!honest) yield `claims a clearance of ${plan.clearance}, where the gap is ${least}`;
}

function* joins({ plan: { spans, continuity }, robot, pose, closed }) {
  for (const [i, span] of spans.entries()) {
    const spins = span.points.length === 1;
    if (spins && robot.minTurnRadius > 0) yield "turns on the spot";
    const braking = pose?.speed < 0 && spans.slice(0, i).every((before) => before.reverse);
    if (span.reverse && !robot.canReverse && !braking) yield "reverses";
    if (!spins && Boolean(span.facing) !== (robot.drive === "holonomic")) yield "has a facing only if it should not";
    const next = spans[i + 1] ?? (closed ? spans[0] : undefined);
    if (!next) continue;
    const [end, start] = [sampleAt(span, 1), sampleAt(next, 0)];
    const far = apart(end.at, [0, 0]) > 1e4;
    if (apart(end.at, start.at) > 1e-7) yield `breaks at ${place(end.at)}`;
    if (angleApart(end.heading, start.heading) > (far ? 0.01 : 1e-5)) yield `has a kink at ${place(end.at)}`;
    if (span.stop || spins || next.points.length === 1) continue;
    if (!span.reverse !== !next.reverse) yield `changes gear on the move at ${place(end.at)}`;
    if (span.facing && angleApart(end.course, start.course) > (far ? 0.01 : 1e-5))
      yield `changes course on the move at ${place(end.at)}`;
    const jumps = Math.abs(end.curvature - start.curvature) > (far ? 100 : 1) * 1e-3 * (0.1 + Math.abs(end.curvature));
    if (continuity === "G2" && jumps) yield `has a jump in curvature at ${place(end.at)}`;
  }
}

function* visits({ plan, robot, waypoints, start, samples, closed, pose }) {
  const meets = (w, sample) =>
    apart(w.at, sample.at) <= (w.tolerance ?? 0) + 1e-6 &&
    (w.heading === undefined || angleApart(w.heading, sample.heading) <= (w.tolerance ? 0.02 : 1e-5));
  if (!closed && !meets({ ...start, tolerance: 0 }, samples[0])) yield "does not leave from the start";
  if (!closed && waypoints.length > 0 && !meets(waypoints.at(-1), samples.at(-1))) yield "does not end at the goal";
  if (plan.waypoints.length !== waypoints.length) return yield "does not mark each waypoint";
  const firstOn = new Map(samples.filter((s) => s.t === 0).map((s) => [s.span, s]));
  for (const [i, mark] of plan.waypoints.entries()) {
    const [w, here] = [waypoints[i], firstOn.get(mark.span) ?? samples.at(-1)];
    if (!meets(w, here) || mark.span < plan.waypoints[i - 1]?.span) yield `misses waypoint ${i}`;
    if (Math.abs(mark.distance - here.distance) > 1e-4 * (1 + here.distance)) yield `misplaces waypoint ${i}`;
    const [before, after] = [plan.spans.at(mark.span - 1), plan.spans[mark.span % plan.spans.length]];
    const atEnd = !closed && (mark.span === plan.spans.length || (mark.span === 0 && !pose?.speed));
    if (w.stop && !(atEnd || before.stop || "turn" in before || "turn" in after))
      yield `does not stop at waypoint ${i}`;
    const onApproach = (s) => s.span < mark.span && here.distance - s.distance < w.approach - 1e-4;
    const bends =
      w.approach &&
      samples.some(
        (s) =>
          onApproach(s) &&
          [s.heading, robot.drive ? s.course : s.heading].some((way) => angleApart(way, here.heading) > 1e-4),
      );
    if (bends) yield `bends on the approach to waypoint ${i}`;
  }
}

function* figures({ plan, robot, samples }) {
  const length = samples.at(-1).distance;
  const sharpest = samples.reduce((most, s) => Math.max(most, Math.abs(s.curvature)), 0);
  if (Math.abs(plan.length - length) > 2e-5 * length + 1e-6) yield `claims a length of ${plan.length}, not ${length}`;
  if (sharpest > plan.maxCurvature * 1.0001 + 1e-6)
    yield `claims a curvature of ${plan.maxCurvature}, under ${sharpest}`;
  if (sharpest * robot.minTurnRadius > 1.0001) yield `turns on a radius of ${1 / sharpest}`;
  const fastest = warns(plan, "start-too-fast") ? Infinity : robot.maxSpeed;
  if (!(plan.duration >= (length / fastest) * 0.9999 && plan.duration < Infinity))
    yield `claims to take ${plan.duration} s`;
}

function* trajectory({ scenario, plan, robot, pose, samples, closed }) {
  const rows = plan.trajectory;
  if (!rows) return;
  const { maxAcceleration, maxDeceleration = maxAcceleration, maxAngularSpeed = Infinity, trackWidth = 0 } = robot;
  const over = (value, limit) => value > limit * 1.0001 + 1e-9;
  if (apart(xy(rows[0]), samples[0].at) + apart(xy(rows.at(-1)), samples.at(-1).at) > 1e-6)
    yield "the trajectory has other ends";
  if (
    Math.abs(rows[0].speed - (closed ? rows.at(-1).speed : robot.drive ? groundSpeed(pose) : (pose?.speed ?? 0))) >
    0.01 * Math.abs(rows[0].speed) + 1e-9
  ) {
    yield "starts at the wrong speed";
  }
  if (rows.at(-1).time !== plan.duration || (!closed && rows.at(-1).speed !== 0))
    yield "does not end on time and at rest";
  for (const [i, row] of rows.entries()) {
    const before = rows[i - 1] ?? row;
    const [speed, bend, dt] = [Math.abs(row.speed), Math.abs(row.curvature), row.time - before.time];
    const excused = warns(plan, "start-too-fast") ? groundSpeed(pose) - maxDeceleration * row.time : 0;
    const zones = (scenario.zones ?? []).filter((zone) => surrounds(zone.polygon.map(xy), xy(row)));
    const posted = Math.min(robot.maxSpeed / (1 + (bend * trackWidth) / 2), ...zones.map((zone) => zone.maxSpeed));
    const gain = speed - Math.abs(before.speed);
    const mean = speed - gain / 2;
    const slack = (Math.max(maxAcceleration, maxDeceleration) * dt * dt) / 2 + 1e-6;
    if (over(speed, Math.max(posted, excused))) yield "breaks a speed limit";
    if (over(speed * speed * bend, robot.maxLateralAcceleration)) yield "takes a bend too fast";
    if (over(angleApart(row.heading, before.heading), maxAngularSpeed * dt)) yield "turns too fast";
    if (over(gain, maxAcceleration * dt) || over(-gain, maxDeceleration * dt)) yield "changes speed too fast";
    if (apart(xy(row), xy(before)) > mean * dt + slack) yield "moves faster than its speed says";
  }
}

/** A holonomic robot sets off the way that it travels, faces what it was told to, and turns its body within its limits. */
function* facing({ plan, robot, pose, start, waypoints, samples }) {
  if (robot.drive !== "holonomic") return;
  const course = pose && start.heading + Math.atan2(pose.sideSpeed ?? 0, pose.speed ?? 0);
  if (groundSpeed(pose) >= 0.01 && !(angleApart(course, samples[0].course) < 1e-4))
    yield "does not set off on its course";
  for (const [i, { face, approach = 0 }] of waypoints.entries()) {
    const from = (plan.waypoints[i - 1]?.distance ?? 0) + (waypoints[i - 1]?.depart ?? 0);
    const to = plan.waypoints[i].distance - approach;
    const middle = face ? samples.filter((s) => Math.abs(s.distance - (from + to) / 2) < (to - from) / 6) : [];
    const bearing = (s) => Math.atan2(xy(face)[1] - s.at[1], xy(face)[0] - s.at[0]);
    if (middle.some((s) => angleApart(s.heading, bearing(s)) > 0.01)) yield `looks away on the leg to waypoint ${i}`;
  }
  const rows = plan.trajectory ?? [];
  const rate = (a, b) =>
    Math.atan2(Math.sin(b.heading - a.heading), Math.cos(b.heading - a.heading)) / (b.time - a.time);
  for (let i = 2; i < rows.length - 1; i++) {
    const [a, b, c] = rows.slice(i - 2, i + 1);
    if (Math.abs(rate(b, c) - rate(a, b)) / (c.time - b.time) > 1.001 * robot.maxAngularAcceleration)
      yield "changes its rate of turn too fast";
    const travel = Math.atan2(c.y - a.y, c.x - a.x);
    const isSteady = a.span === c.span && a.speed > 0 && c.speed > 0;
    if (isSteady && !(angleApart(b.course, travel) <= angleApart(a.course, c.course) + 1e-3))
      yield "has a course that is not its travel";
  }
}
