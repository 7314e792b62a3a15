import { describe, expect, test } from "vitest";
import { distanceToSegment } from "../../src/geometry/segment.ts";
import { isSensed } from "../../src/model/scenario.ts";
import { Planner } from "../../src/stream/planner.ts";
import { returnsOf, scanOf, wallsOf } from "../support/laser.ts";
import { box, pose, remove, scenarioOf } from "../support/live.ts";

const ROOM = box("", 3, 0, 10, 8).polygon;
const WALLS = wallsOf(ROOM);
const CRATE = wallsOf(box("", 3.02, 0, 1, 1).polygon);

function following(more = {}) {
  const scenario = scenarioOf({ robot: { radius: 0.25, margin: 0.1 }, boundary: ROOM, waypoints: [[7, 0]], ...more });
  const planner = new Planner(scenario, { now: () => 0 });
  const { planId } = planner.send(pose(0, 0));
  planner.send({ ...pose(0, 0), following: planId });
  return planner;
}

const sensed = (planner) => planner.scenario.obstacles.filter(isSensed);
const gapTo = (outlines, point) =>
  Math.min(...outlines.map(({ polyline: [a, b], margin }) => distanceToSegment(point, a, b) - margin));

function seeded(size, seed = 1) {
  return () => {
    seed = (seed * 48271) % 2147483647;
    return size * (seed / 2 ** 30 - 1);
  };
}

describe("a scan", () => {
  test("of mapped walls is no edit, despite noise and an error in the pose", () => {
    const planner = following();
    const { scenario } = planner;
    const scan = { ...scanOf(WALLS, 0, 0, { noise: seeded(0.03) }), from: { x: 0.05, y: -0.04, heading: 0.012 } };
    expect(planner.send(scan).type).toBe("kept");
    expect(planner.scenario).toBe(scenario);
  });

  test.each([
    ["ranges", (scan) => scan],
    [
      "clockwise ranges",
      (scan) => ({ ...scan, angleMin: "359deg", angleIncrement: "-1deg", ranges: scan.ranges.toReversed() }),
    ],
    ["points", (scan) => ({ type: "scan", from: { x: 0, y: 0 }, points: returnsOf(scan) })],
  ])("as %s bends the path round a crate, and straightens it once that is seen to be gone", (_, form) => {
    const planner = following();
    const scan = form(scanOf([...WALLS, ...CRATE]));
    expect(planner.send(scan).plan.length).toBeGreaterThan(7.15);
    const { scenario } = planner;
    planner.send(scan);
    expect(planner.scenario).toBe(scenario);
    planner.send(form(scanOf(WALLS)));
    expect(sensed(planner)).toEqual([]);
  });

  test("has every return inside an outline, with few outlines, that keep near to what was seen", () => {
    const planner = following({ boundary: undefined });
    const walls = [
      ...wallsOf(box("", 0.3, 0.1, 7, 5).polygon),
      [
        [1, 1],
        [2, 1.7],
      ],
    ];
    const noise = seeded(0.03);
    let edits = 0;
    for (let frame = 0; frame < 40; frame++) {
      const [before, scan] = [planner.scenario, scanOf(walls, 0, 0, { noise })];
      planner.send(scan);
      const outlines = sensed(planner);
      expect(Math.max(...returnsOf(scan).map((point) => gapTo(outlines, point)))).toBeLessThanOrEqual(1e-9);
      if (frame >= 20 && planner.scenario !== before) edits++;
    }
    expect(edits).toBeLessThanOrEqual(4);
    expect(sensed(planner).length).toBeLessThan(25);
    expect(Math.max(...sensed(planner).map(({ margin }) => margin))).toBeLessThan(0.16);
  });

  test("leaves an outline beside the robot where it is when more of the same thing is seen", () => {
    const planner = following();
    const seen = (points) => planner.send({ type: "scan", from: { x: 0, y: 0 }, points }) && sensed(planner);
    const [face] = seen(Array.from({ length: 20 }, (_, i) => [1.02, 0.62 + i / 20]));
    const after = seen([
      [1.12, 0.62],
      [1.17, 0.62],
      [1.12, 1.5],
    ]);
    expect(after).toContain(face);
    expect(gapTo(after, [1.15, 1.1])).toBeGreaterThan(0.05);
  });

  test("adds nothing for its robot's own body or another's, but sees what is just in front", () => {
    const robots = [{ id: "cart", robot: { footprint: box("", 0, 0, 1, 1).polygon } }];
    const planner = following({ robots });
    planner.send({ ...pose(0, 3), robotId: "cart" });
    const own = wallsOf(box("", -0.2, 0, 0.05, 0.05).polygon);
    planner.send(scanOf([...own, ...wallsOf(box("", 0, 3, 1, 1).polygon)]));
    expect(sensed(planner)).toEqual([]);
    planner.send({ type: "scan", from: { x: 0, y: 0 }, points: [[0.36, 0]] });
    expect(sensed(planner)).toHaveLength(1);
  });

  test("is refused whole if it is bad, or past a limit", () => {
    const planner = following();
    const { state } = planner;
    const good = scanOf(CRATE);
    const errorOf = (changes) => planner.send({ ...good, ...changes }).error;
    expect(errorOf({ angleIncrement: 1 }).message).toContain("in degrees?");
    expect(errorOf({ angleIncrement: 0 }).message).toContain("angleIncrement is 0");
    expect(errorOf({ rangeMin: 11 }).message).toContain("under rangeMax");
    expect(errorOf({ ranges: [1, "far"] }).message).toContain("ranges[1]");
    expect(errorOf({ from: { x: 0, y: 0 } }).message).toContain("heading");
    expect(errorOf({ points: [[1, 1]] }).code).toBe("invalid-input");
    expect(errorOf({ ranges: Array(200_001).fill(1) })).toMatchObject({ code: "limit-exceeded" });
    expect(planner.state).toBe(state);
  });

  test("is refused if there would be too much to remember", () => {
    const planner = following();
    planner.state.transients.memory = { ...planner.state.transients.memory, cellCount: 499_999 };
    expect(planner.send(scanOf(CRATE)).error.message).toContain("the limit is 500,000");
    expect(sensed(planner)).toEqual([]);
  });
});

describe("what was seen", () => {
  test("stays while it is hidden, out of view, or gives no reading", () => {
    const planner = following();
    planner.send(scanOf(CRATE));
    const empty = scanOf([]);
    planner.send({ ...empty, ranges: empty.ranges.map(() => 0), rangeMin: 0.05 });
    planner.send({ ...empty, ranges: empty.ranges.map(() => 99) });
    planner.send({ ...empty, angleMin: 1, ranges: empty.ranges.slice(0, 180) });
    planner.send(
      scanOf([
        [
          [1, -1],
          [1, 1],
        ],
      ]),
    );
    expect(gapTo(sensed(planner), [2.52, 0])).toBeLessThan(0);
  });

  test("stays where a scan is blind: nearer than rangeMin, between far-apart beams, and where a robot may not be", () => {
    const stays = (...messages) => {
      const planner = following({ boundary: undefined });
      planner.send({ type: "scan", from: { x: 0, y: 0 }, points: [[0.52, 0.22]], time: 0 });
      for (const message of messages) planner.send(message);
      return sensed(planner).length > 0;
    };
    const elsewhere = { type: "scan", from: { x: 0, y: 0 }, points: [], time: 0.5 };
    expect([
      stays(scanOf([])),
      stays(scanOf([], 0, 0, { rangeMin: 0.7 })),
      stays(scanOf([], 0, 0, { beams: 8 })),
      stays({ ...pose(0, 0, 0, 1), time: 0 }, elsewhere),
    ]).toEqual([false, true, true, true]);
  });

  test("goes `memory` seconds after it was last seen, and not when stamps begin", () => {
    const planner = following({ sensing: { memory: 5 } });
    planner.send(scanOf(CRATE));
    const at = (time) => planner.send({ ...pose(0, 0), time: 1.7e9 + time }) && sensed(planner).length;
    expect(at(0)).toBeGreaterThan(0);
    planner.send(scanOf(CRATE, 0, 0, { time: 1.7e9 + 3 }));
    expect([at(7.9) > 0, at(8.1)]).toEqual([true, 0]);
  });

  test("is cleared by another sensor, unless its own goes on seeing it", () => {
    const planner = following();
    const [high, low] = [scanOf(CRATE, 0, 0, { sensor: "camera" }), scanOf([], 0, 0, { sensor: "laser" })];
    const isThere = (scan) => planner.send(scan) && sensed(planner).length > 0;
    expect([high, low, high, low, low].map(isThere)).toEqual([true, false, true, true, true]);
    expect(isThere({ ...low, sensor: "camera" })).toBe(false);
  });

  test("can be removed by hand, and comes back if it is seen again", () => {
    const planner = following();
    planner.send(scanOf(CRATE));
    const outlines = sensed(planner);
    for (const { id } of outlines) planner.send(remove(id));
    expect(sensed(planner)).toEqual([]);
    planner.send(scanOf(CRATE));
    expect(sensed(planner)).toEqual(outlines);
  });
});
