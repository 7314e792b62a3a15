import { describe, expect, test } from "vitest";
import { resolveRobot } from "../../src/model/robot.ts";
import { Itinerary } from "../../src/replan/itinerary.ts";
import { pose } from "../support/live.ts";

const robot = resolveRobot({});
const [a, b, c] = ["a", "b", "c"].map((id, i) => ({ id, x: 10 * i, y: 0 }));
const ids = (itinerary) => itinerary.ahead.map(({ id }) => id).join("");
const open = (waypoints, reached = []) => new Itinerary({ waypoints, closed: false }, reached);
const stand = (itinerary, at) => itinerary.travel(at, at, robot);

describe("reaching waypoints", () => {
  test("is judged on the line between two poses, within reachDistance plus the tolerance", () => {
    const passing = (waypoint, y) => open([waypoint, c]).travel(pose(9, y, 0, 1), pose(11, y, 0, 1), robot);
    expect([passing(b, 0.24), passing(b, 0.26)]).toEqual([1, 0]);
    expect([passing({ ...b, tolerance: 1 }, 1.24), passing({ ...b, tolerance: 1 }, 1.26)]).toEqual([1, 0]);
  });

  test("goes in order, also along one line", () => {
    expect(stand(open([a, b, c]), pose(10, 0))).toBe(0);
    expect(open([a, b, c]).travel(pose(-1, 0), pose(11, 0), robot)).toBe(2);
    expect(open([b, a, c]).travel(pose(-1, 0), pose(11, 0), robot)).toBe(1);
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
    const lap = new Itinerary({ waypoints: [a, b, c], closed: true });
    const seen = [a, b, c, a].map(({ x }) => {
      stand(lap, pose(x, 0, 0, 1));
      return [ids(lap), lap.isDone];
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
    expect(ids(open([a, b, c], ["a"]).revised({ waypoints: [x, { ...a, y: 1 }, b, c], closed: false }))).toBe("xbc");
  });

  test("one inserted behind the robot on a lap waits its turn", () => {
    const lap = new Itinerary({ waypoints: [a, b, c], closed: true }, ["a", "b"]);
    expect(ids(lap.revised({ waypoints: [a, x, b, c], closed: true }))).toBe("caxb");
  });

  test("moving the goal of a robot that has arrived sends it there", () => {
    expect(ids(open([a, b], ["a", "b"]).revised({ waypoints: [a, { ...b, y: 3 }], closed: false }))).toBe("b");
  });

  test("a waypoint that is removed and added again is new", () => {
    const without = open([a, b, c], ["a"]).revised({ waypoints: [b, c], closed: false });
    expect(ids(without.revised({ waypoints: [b, c, a], closed: false }))).toBe("bca");
  });
});
