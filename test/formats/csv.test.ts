import { expect, test } from "vitest";
import { near, placesOf, read, refusalOf } from "../support/formats.ts";
import { solidsOf } from "../support/oracle-world.ts";

test.each([
  "x,y\n1.5,-2\n1234.25,4\n",
  "1.5,-2\n1234.25,4",
  "1,5;-2\n1234,25;4",
  "sep=;\r\nY;X\r\n-2;1,5\r\n\r\n;\r\n4;1.234,25\r\n",
  "Route of hall 3, first draft\n\nname\tX (m)\tY (m)\tnote\na\t1.5\t\u22122\t\nb\t1 234.25\t4\tlast",
  'x,y,note\n"1,5",-2,"a, ""b""\nc"\n"1234,25",4,',
  'x,y\n1.5,-2\n"1,234.25",4',
  "# made by hand\n# x_mm; y_mm\n1500; -2000\n# 7; 7\n1234250; 4000",
  "  x   y\n 1.5  -2\n 1234.25   4",
  "name;x;y\n;[mm];[cm]\na;1500;-200\nb;1234250;400",
  "x,y\n# mm,mm\n1500,-2000\n1234250,4000",
  "name,x_m,y\n-,-,-\na,1.5,-2\nb,1234.25,4",
  "Hall 3\n\n1.5,-2\n1234.25,4",
  ",x,y,\n,1.5,-2,\n,x,y,\n,1.23425E+03,4,",
])("a table gives the same points saved as %j", async (text) => {
  expect(placesOf(await read("w.csv", text))).toEqual(
    near([
      [1.5, -2],
      [1234.25, 4],
    ]),
  );
});

test.each([
  ["x,y\n1,5,2,5", /line 2: .*4 cells for 2 columns.*semicolons/],
  ['x,y\n"1,234",2', /line 2: .*could be 1234 or 1.234/],
  ["x;y\n1.234;2,5", /could be 1.234 or 1234/],
  ["1,2,3\n4,5,6", /which of these 3 columns/],
  ["a,b\n1,2", /No columns x and y/],
  ['x,y,note\n1,2,"a\nb"\n3,four', /line 4: y must be a number, not "four"/],
  ["x,y\n1,2\n3", /line 3: y is missing/],
  ['x,y,id\n1,2,"a\n3,4,b\n', /line 2: A quote/],
  ["x,y,easting\n1,2,3", /both x/],
  ["x,y,stop\n1,2,maybe", /true or false/],
  ["x,y\n", /no rows/],
  ["x_m,y_m\nmm,mm\n1,2", /line 2: .*another unit/],
  ["x,y\npx,px\n1,2", /line 2: y must be a number/],
  ["name,x,y\ndock,-,-\nb,1,2", /line 2: y must be a number/],
  ["x,y\n#REF!,2\n3,4", /line 2: x must be a number/],
  ["id,x,y\na,1,2\nTotal,1,2", /line 3: .*"Total"/],
  ["x_m,y_m,w_tr_right_m\n1,2,3", /no column for left/],
  ["lat,lon\n120,30", /line 2: .*swapped/],
  ["lat,lon\n48,11\n11,48", /line 3: .*km from the origin/],
])("the table %j is refused with its cause", async (text, message) => {
  expect(await refusalOf("w.csv", text)).toMatch(message);
});

test("columns set a waypoint's keys, and those that are not used are named", async () => {
  const { waypoints, said } = await read(
    "w.csv",
    "ID,x,y,Heading [deg],tolerance,stop,colour\n#1,0,0,90,,no,red\n#1,5,0,,0.5,TRUE,",
  );
  expect(waypoints).toEqual([
    { id: "#1", x: 0, y: 0, heading: near(Math.PI / 2) },
    { id: "#1-2", x: 5, y: 0, tolerance: 0.5, stop: true },
  ]);
  expect(said).toContain('Columns not used: "colour"');
});

test("headings beyond a full turn are degrees, with a warning", async () => {
  const { waypoints, codes } = await read("w.csv", "x,y,yaw\n0,0,1\n5,0,180");
  expect([waypoints.map(({ heading }) => heading), codes]).toEqual([
    near([Math.PI / 180, Math.PI]),
    ["degrees-assumed"],
  ]);
});

test.each(["x,y,z,yaw,velocity,change_flag\n1,2,0,-155,11,0\n3,4,0,-150,11,0", "1,2,0\n3,4,0,11"])(
  "Autoware's %j gives its places only",
  async (text) => {
    expect((await read("w.csv", text)).waypoints.map(({ id, ...rest }) => rest)).toEqual([
      { x: 1, y: 2 },
      { x: 3, y: 4 },
    ]);
  },
);

const circle = (count, turn = 1) =>
  Array.from({ length: count }, (_, i) => [
    50 * Math.cos((i * Math.PI) / 18),
    turn * 50 * Math.sin((i * Math.PI) / 18),
  ]);
const track = (points) =>
  read("t.csv", `# x_m,y_m,w_tr_right_m,w_tr_left_m\n${points.map((point) => `${point},2,5`).join("\n")}`);

test.each([
  [1, 45, 52],
  [-1, 48, 55],
])("a track that turns %i is a lap between its edges", async (turn, inner, outer) => {
  const scenario = await track(circle(36, turn));
  const { holds } = solidsOf(scenario);
  expect(scenario.closed).toBe(true);
  expect([inner - 0.1, inner + 0.1, outer - 0.1, outer + 0.1].map((x) => holds([x, 0]))).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

test("part of a track is open, with room round its ends", async () => {
  const scenario = await track(circle(12));
  const { holds } = solidsOf(scenario);
  expect([scenario.closed, holds([50, -1]), holds([50, -9]), holds([0, 50])]).toEqual([false, false, true, false]);
});

test("a race line's last row, which repeats its first, closes the lap", async () => {
  const rows = circle(37).map(([x, y], i) => `${i};${x};${y};1.5`);
  const { waypoints, closed } = await read("r.csv", `# 5f1c\n# s_m; x_m; y_m; psi_rad\n${rows.join("\n")}`);
  expect([waypoints.length, closed, waypoints[0].heading]).toEqual([36, true, undefined]);
});

test("a row that is commented out is said to be skipped", async () => {
  const { waypoints, said } = await read("w.csv", "id,x,y\n# a remark\n#dock,1,2\nb,3,4");
  expect([waypoints.length, said]).toEqual([1, expect.stringContaining('starting with "#", from line 3')]);
});

test("a table of too many rows is refused", async () => {
  expect(await refusalOf("w.csv", `x,y\n${"1,2\n".repeat(101_000)}`)).toMatch(/^limit-exceeded.*101,000 rows/);
});

test("numbers above the header are said to be skipped", async () => {
  expect((await read("w.csv", "1,2\nx,y\n3,4")).said).toMatch(/Skipped 1 row .*from line 1/);
});
