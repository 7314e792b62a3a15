import { expect, test, vi } from "vitest";
import { RecordedRun } from "../../sim/files/recorded-run.ts";
import { namedPlaces } from "../../sim/state/tally.ts";

const stations = [
  { id: "Süd", x: 0, y: 0 },
  { id: "Nord", x: 20, y: 0 },
];
const line = (time, message) => JSON.stringify({ time, message });

/** At 1 m/s between two stations, with 10 s at rest halfway on each way out. A lap takes 50 s. */
function shuttle(seconds) {
  const scenario = { stations, waypoints: ["Süd", "Nord"], closed: true };
  const poses = Array.from({ length: seconds * 10 }, (_, tick) => {
    const t = (tick % 500) / 10;
    const x = t < 10 ? t : t < 20 ? 10 : t < 30 ? t - 10 : 50 - t;
    return line(tick / 10, { type: "pose", x, y: 0, heading: 0, speed: t >= 10 && t < 20 ? 0 : 1 });
  });
  poses.splice(
    6000,
    0,
    line(600, { type: "obstacle.set", obstacle: { id: "box", ttl: 5, circle: { center: [5, 5], radius: 1 } } }),
  );
  return ['{"format":"fairway-recording","version":1}', line(0, { type: "scenario.set", scenario }), ...poses];
}

async function opened(lines) {
  const complaints = [];
  const run = await RecordedRun.open(new File([lines.join("\n")], "day.jsonl"), (text) => complaints.push(text));
  await run?.readOn();
  const at = (time) =>
    vi.waitUntil(() => run.sceneAt(time).time === time && run.sceneAt(time), { interval: 5, timeout: 20_000 });
  return { run, complaints, at };
}

test("any moment of a file of many parts can be shown, in any order, and the whole run is tallied", async () => {
  const { run, at, complaints } = await opened(shuttle(1000));
  expect(run.range.value).toEqual([0, 999.9]);
  for (const [time, x, obstacles] of [
    [975.02, 15, 0],
    [3.02, 3, 0],
    [602.02, 2, 1],
    [606.02, 6, 0],
  ]) {
    const { robots, scenario } = await at(time);
    expect([robots.get("default").pose.x, scenario.obstacles.length]).toEqual([x, obstacles]);
  }
  const sum = (key) => run.tally.periods.reduce((all, period) => all + period[key], 0);
  expect([sum("errands"), sum("waited")]).toEqual([40, expect.closeTo(200, -1)]);
  expect(run.tally.places.map((place) => place.at)).toEqual([[10, 0]]);
  expect([run.marks.value.map(({ time }) => time), complaints]).toEqual([[600], []]);
});

test("a damaged file is shown up to its fault, which is named", async () => {
  const { run, complaints } = await opened(shuttle(10).toSpliced(52, 1, "{oops"));
  expect([run.range.value, complaints]).toEqual([[0, 4.9], [expect.stringContaining("day.jsonl, line 53")]]);
  const empty = await opened(shuttle(10).slice(0, 1));
  expect([empty.run, empty.complaints]).toEqual([undefined, [expect.stringContaining("nothing to show")]]);
});

test("the slowest places are listed once each, though a queue stands in several squares", () => {
  const places = [
    [10.4, 0, 9],
    [18, 0, 6],
    [22, 1, 5],
    [10.6, 0, 1],
    [40, 0, 1],
  ].map(([x, y, waited]) => ({ at: [x, y], waited }));
  expect(namedPlaces(places, { stations }).map(({ name, waited }) => [name, waited])).toEqual([
    ["near Nord", 11],
    ["x 10, y 0", 10],
    ["x 40, y 0", 1],
  ]);
});
