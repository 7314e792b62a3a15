import { expect, test } from "vitest";
import { seededRandom } from "../../src/geometry/random.ts";
import { resolveRobot } from "../../src/model/robot.ts";
import { standingClaim } from "../../src/traffic/claim.ts";
import { newMember } from "../../src/traffic/member.ts";
import { NO_MEMBERS, Roster } from "../../src/traffic/roster.ts";

test("as robots come, move and go, the roster misses no neighbour, and leaves its earlier states alone", () => {
  const random = seededRandom(3);
  const robots = new Map();
  let [members, misses, leftOut] = [NO_MEMBERS, [], 0];
  for (let step = 0; step < 300; step++) {
    const [roster, before] = [new Roster(members), structuredClone(members)];
    const [id, x, y] = [`r${Math.floor(12 * random())}`, 10 * random(), 10 * random()];
    const robot = resolveRobot({ radius: 0.1 + random(), margin: random() });
    if (random() < 0.2) {
      roster.remove(id);
      robots.delete(id);
    } else {
      roster.put(newMember({ id, robot, claim: standingClaim(robot, { x, y }) }, false, 0));
      robots.set(id, { x, y, reach: robot.radius + robot.margin });
    }
    expect(members).toEqual(before);
    members = roster.members;
    const [atX, atY, gap] = [10 * random(), 10 * random(), random()];
    const near = roster.near([atX, atY, atX, atY], gap).map((member) => member.id);
    for (const [other, { x, y, reach }] of robots) {
      expect(roster.get(other).claim.place).toEqual({ x, y });
      if (Math.hypot(x - atX, y - atY) <= reach + gap && !near.includes(other)) misses.push(other);
    }
    leftOut += robots.size - near.length;
  }
  expect(misses).toEqual([]);
  expect(leftOut).toBeGreaterThan(1000);
});
