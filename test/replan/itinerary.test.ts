import { describe, expect, test } from "vitest";
import { resolveRobot } from "../../src/model/robot.ts";
import { isDone, NOTHING_REACHED, revise, travel, waypointsAhead } from "../../src/replan/itinerary.ts";
import { pose } from "../support/live.ts";

const robot = resolveRobot({});
const [a, b, c] = ["a", "b", "c"].map((id, i) => ({ id, x: 10 * i, y: 0 }));
const ids = ({ itinerary, tour }) =>
  waypointsAhead(itinerary, tour)
    .map(({ id }) => id)
    .join("");
const open = (waypoints, next = 0, closed = false) => ({
  tour: { waypoints, closed },
  itinerary: { ...NOTHING_REACHED, next },
});
const revised = ({ itinerary, tour: before }, tour) => ({ tour, itinerary: revise(itinerary, before, tour) });
const drive = ({ itinerary, tour }, from, to) => travel(itinerary, tour, from, to, robot).count;
const stand = (start, at) => drive(start, at, at);

describe("reaching waypoints", () => {
  test("is judged on the line between two poses, within reachDistance plus the tolerance", () => {
    const passing = (waypoint, y) => drive(open([waypoint, c]), pose(9, y, 0, 1), pose(11, y, 0, 1));
    expect([passing(b, 0.24), passing(b, 0.26)]).toEqual([1, 0]);
    expect([passing({ ...b, tolerance: 1 }, 1.24), passing({ ...b, tolerance: 1 }, 1.26)]).toEqual([1, 0]);
  });

  test("goes in order, also along one line", () => {
    expect(stand(open([a, b, c]), pose(10, 0))).toBe(0);
    expect(drive(open([a, b, c]), pose(-1, 0), pose(11, 0))).toBe(2);
    expect(drive(open([b, a, c]), pose(-1, 0), pose(11, 0))).toBe(1);
  });

  test.each([
    ["the last waypoint", [{ ...b, heading: 0 }]],
    ["a stop", [{ ...b, heading: 0, stop: true }, c]],
  ])("%s takes a robot at rest, near and facing its way", (_, waypoints) => {
    const misses = [pose(10, 0, 0, 0.01), pose(10, 0, 0, -0.02), pose(10.11, 0), pose(10, 0, 0.11)];
    expect(misses.map((miss) => stand(open(waypoints), miss))).toEqual([0, 0, 0, 0]);
    expect(stand(open(waypoints), pose(10.09, 0, 2 * Math.PI - 0.09, 0.009))).toBe(1);
  });

  test("a lap always has every waypoint ahead, and is done when it is back at the first", () => {
    const lap = open([a, b, c], 0, true);
    const seen = [a, b, c, a].map(({ x }) => {
      lap.itinerary = travel(lap.itinerary, lap.tour, pose(x, 0, 0, 1), pose(x, 0, 0, 1), robot);
      return [ids(lap), isDone(lap.itinerary, lap.tour)];
    });
    expect(seen).toEqual([
      ["bca", false],
      ["cab", false],
      ["abc", false],
      ["bca", true],
    ]);
  });
});

describe("editing waypoints under way", () => {
  const x = { id: "x", x: 5, y: 5 };

  test("a new waypoint is visited, wherever it is inserted, and a moved one stays reached", () => {
    expect(ids(revised(open([a, b, c], 1), { waypoints: [x, { ...a, y: 1 }, b, c], closed: false }))).toBe("xbc");
  });

  test("one inserted behind the robot on a lap waits its turn", () => {
    const lap = open([a, b, c], 2, true);
    expect(ids(revised(lap, { waypoints: [a, x, b, c], closed: true }))).toBe("caxb");
  });

  test("moving the goal of a robot that has arrived sends it there", () => {
    expect(ids(revised(open([a, b], 2), { waypoints: [a, { ...b, y: 3 }], closed: false }))).toBe("b");
  });

  test("a waypoint that is removed and added again is new", () => {
    const without = revised(open([a, b, c], 1), { waypoints: [b, c], closed: false });
    expect(ids(revised(without, { waypoints: [b, c, a], closed: false }))).toBe("bca");
  });
});
