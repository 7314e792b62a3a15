import { expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { plan } from "../../src/index.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { MeasuredPath, START } from "../../src/timing/progress.ts";
import { clearUpTo, occupancyOf } from "../../src/verify/passive-safety.ts";
import { box, post } from "../support/live.ts";
import { gapToMover } from "../support/oracle-moving.ts";
import { samplesOf } from "../support/oracle-path.ts";
import { BODIES } from "../support/standing.ts";

const HORIZON = 4;

function shapeAt(x, y, kind) {
  const wall = [
    [x - 0.5, y - 0.2],
    [x + 0.4, y],
    [x, y + 0.6],
  ];
  return [post("", x, y, 0.25), box("", x, y, 0.1, 0.1), box("", x, y, 3, 2.5), { id: "", polyline: wall }][kind % 4];
}

test.each(["disc", "cart", "forklift"])(
  "a %s is proven clear of what moves as far as it is, and no further",
  (name) => {
    const robot = resolveRobot(BODIES[name]);
    const random = seededRandom(name.length);
    const between = (low, high) => low + (high - low) * random();
    const outcomes = { clear: 0, met: 0 };
    for (let run = 0; run < 20; run++) {
      const goal = { x: between(-1, 3), y: between(1, 3), heading: between(-2, 2) };
      const { spans } = plan({ robot: BODIES[name], waypoints: [{ x: 0, y: 0, heading: 0 }, goal] });
      const samples = samplesOf(spans, 0.03).filter(({ distance }) => distance < 4);
      // It is aimed near the path, and was seen a while ago.
      const [velocity, age, due] = [[between(-1.5, 1.5), between(-1.5, 1.5)], between(0, 1), between(1, 6)];
      const [x, y] = samples[Math.floor(random() * samples.length)].at.map(
        (v, i) => v + between(-1, 1) * (run % 3 ? 1 : 7) - velocity[i] * due,
      );
      const obstacle = { ...shapeAt(x, y, run), velocity, margin: run % 3 === 0 ? 0.1 : 0 };
      const occupancy = occupancyOf(robot, { along: 0, speed: between(0, 1), age: 0.1 }, HORIZON);
      const stretch = { path: new MeasuredPath(spans), from: START, to: 4 };
      const limit = clearUpTo(stretch, robot, { obstacle, age }, occupancy, () => robot.margin);

      const gapAt = (sample) => {
        const [from, to] = [occupancy.earliest(sample.distance), occupancy.latest(sample.distance + 0.005)];
        const times = from > to ? [] : Array.from({ length: 41 }, (_, i) => from + ((to - from) * i) / 40);
        return Math.min(...times.map((time) => gapToMover(robot, sample, obstacle, age + time)));
      };
      const released = samples.filter(({ distance }) => distance < limit - 0.005);
      expect(Math.min(...released.map(gapAt))).toBeGreaterThanOrEqual(robot.margin - 0.01);
      const atLimit = samples.filter(({ distance }) => Math.abs(distance - limit) < 0.06);
      if (limit < 3.9) expect(Math.min(...atLimit.map(gapAt))).toBeLessThan(robot.margin + 0.1);
      outcomes[limit < 4 ? "met" : "clear"]++;
    }
    expect(Math.min(outcomes.clear, outcomes.met)).toBeGreaterThan(3);
  },
);
