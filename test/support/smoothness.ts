// A trajectory's higher derivatives by finite differences. It reads only the rows, and shares no code with the planner.
const turn = (from, to) => Math.atan2(Math.sin(to - from), Math.cos(to - from));

/** The greatest share of each of the robot's limits that the rows use. */
export function sharesOfLimits(rows, robot) {
  const shares = {};
  const note = (key, value) => {
    if (robot[key] !== undefined) shares[key] = Math.max(shares[key] ?? 0, value / robot[key]);
  };
  const rate = (a, b, change) => change(a, b) / (b.time - a.time);
  const second = (a, b, c, change) => (2 * (rate(b, c, change) - rate(a, b, change))) / (c.time - a.time);
  const [speeding, turning] = [(a, b) => b.speed - a.speed, (a, b) => turn(a.heading, b.heading)];
  for (let i = 1; i < rows.length; i++) {
    const [a, b, c] = [rows[i - 2], rows[i - 1], rows[i]];
    if (c.time - b.time < 1e-3) continue;
    const gain = (Math.abs(c.speed) - Math.abs(b.speed)) / (c.time - b.time);
    note("maxSpeed", Math.hypot(c.x - b.x, c.y - b.y) / (c.time - b.time));
    note("maxAcceleration", gain);
    note("maxDeceleration", -gain);
    note("maxLateralAcceleration", c.speed ** 2 * Math.abs(c.curvature));
    note("maxAngularSpeed", Math.abs(rate(b, c, turning)));
    if (b.speed * c.speed > 0 && !restsBetween(b, c))
      note("maxCurvatureRate", Math.abs(c.curvature - b.curvature) / (c.time - b.time));
    if (!a) continue;
    note("maxJerk", Math.abs(second(a, b, c, speeding)));
    note("maxAngularAcceleration", Math.abs(second(a, b, c, turning)));
  }
  return shares;
}

/** At a stop the robot may steer as it likes. */
const restsBetween = (a, b) =>
  a.span !== b.span &&
  a.acceleration * a.speed < 0 &&
  b.acceleration * b.speed > 0 &&
  Math.abs(a.speed) < 2 * Math.abs(a.acceleration) * (b.time - a.time);

/** The names of the limits that the rows break. */
export const brokenLimits = (rows, robot) =>
  Object.entries(sharesOfLimits(rows, robot)).flatMap(([key, share]) => (share > 1.001 ? `${key} × ${share}` : []));
