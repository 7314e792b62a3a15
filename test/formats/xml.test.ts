import { describe, expect, test } from "vitest";
import { readFiles } from "../../src/formats/read.ts";
import { readPath } from "../../src/formats/read-path.ts";
import { fileOf, MILLIDEGREE, near, parsed, placesOf, read, refusalOf } from "../support/formats.ts";
import { solidsOf } from "../support/oracle-world.ts";

const { east, north } = MILLIDEGREE;
const gpx = (body) =>
  `<?xml version="1.0"?>\n<!-- <a> -->\n<gpx xmlns="http://www.topografix.com/GPX/1/1">\n${body}</gpx>`;
/** Places are in thousandths of a degree east and north of latitude 0, longitude 30. */
const points = (tag, ...places) =>
  places.map(([x, y, inner = ""]) => `<${tag} lon="${30 + x / 1000}" lat="${y / 1000}">${inner}</${tag}>\n`).join("");
const track = (...places) => `<trk><trkseg>${points("trkpt", ...places)}</trkseg></trk>`;
const kml = (...placemarks) =>
  `<kml><Document><Folder>${placemarks.map((inner) => `<Placemark>${inner}</Placemark>\n`).join("")}</Folder></Document></kml>`;
const coordinates = (...places) =>
  `<coordinates>\n${places.map(([x, y]) => `${30 + x / 1000}, ${y / 1000},0`).join("\n\t")}</coordinates>`;
const square = (low, high) =>
  `<LinearRing>${coordinates([low, low], [high, low], [high, high], [low, high], [low, low])}</LinearRing>`;

describe("GPX", () => {
  test.each(["drive.gpx", "drive.xml", "drive"])("a track in %s is waypoints, and a path to check", async (name) => {
    const text = gpx(track([0, 0], [1, 0, "<ele>3</ele><name>A &amp; B</name>"], [1, 2]));
    const scenario = await read(name, text);
    const places = near(
      [
        [0, 0],
        [east, 0],
        [east, 2 * north],
      ],
      2,
    );
    expect([placesOf(scenario), scenario.waypoints[1].id, scenario.codes]).toEqual([places, "A & B", []]);
    expect((await readPath(fileOf(name, text), scenario.origin)).path.points.map(({ at }) => at)).toEqual(places);
  });

  test("a route goes before a track, and a track before loose waypoints, with a warning", async () => {
    const [loose, route] = [points("wpt", [5, 5]), `<rte>${points("rtept", [0, 0], [1, 0])}</rte>`];
    const recorded = track([0, 0], [1, 1], [2, 2]);
    const outcome = async (body) => read("a.gpx", gpx(body)).then(({ waypoints, codes }) => [waypoints.length, codes]);
    expect(await outcome(loose + route + recorded)).toEqual([2, ["skipped", "skipped"]]);
    expect(await outcome(loose + recorded + recorded)).toEqual([6, ["skipped", "lines-joined"]]);
    expect(await outcome(loose)).toEqual([1, []]);
  });

  test("a track that ends on its start is a lap", async () => {
    const { closed, waypoints } = await read("a.gpx", gpx(track([0, 0], [1, 0], [1, 1], [0, 0])));
    expect([closed, waypoints.length]).toEqual([true, 3]);
  });
});

describe("KML", () => {
  test("polygons are fields with solid holes and obstacles, and points are waypoints", async () => {
    const text = kml(
      `<Polygon><outerBoundaryIs>${square(0, 9)}</outerBoundaryIs><innerBoundaryIs>${square(1, 2)}</innerBoundaryIs></Polygon>`,
      `<name><![CDATA[<pond>]]></name><MultiGeometry><Polygon><outerBoundaryIs>${square(4, 5)}</outerBoundaryIs></Polygon></MultiGeometry>`,
      `<name>gate</name><ExtendedData><Data name="tolerance"><value>2</value></Data></ExtendedData><Point>${coordinates([3, 3])}</Point>`,
      "<LineString><coordinates/></LineString>",
    );
    const scenario = await read("farm.kml", text);
    const { holds } = solidsOf(scenario);
    expect([1.5, 3, 4.5, 10].map((at) => holds([at * east, at * north]))).toEqual([true, false, true, true]);
    expect(scenario).toMatchObject({ waypoints: [{ id: "gate", tolerance: 2 }], codes: ["skipped"] });
    expect(scenario.obstacles.at(-1).id).toBe("<pond>");
    expect((await read("farm.kml", text, { polygons: "obstacles" })).boundary).toBeUndefined();
  });

  test.each([
    `<LineString>${coordinates([0, 0], [1, 0])}</LineString>`,
    "<gx:Track><when>1</when><gx:coord>30 0 5</gx:coord><gx:coord>30.001 0 5</gx:coord></gx:Track>",
  ])("a line is the route: %#", async (line) => {
    const scenario = parsed(await readFiles({ waypoints: fileOf("a.kml", kml(line)) }));
    expect(placesOf(scenario)).toEqual(
      near(
        [
          [0, 0],
          [east, 0],
        ],
        2,
      ),
    );
  });
});

test.each([
  [gpx(track([0, 0], [1, 0])).slice(0, -20), /line \d: This is not valid XML/],
  [gpx('\n<wpt lat="north" lon="3"/>'), /line 5: lat must be a number/],
  [gpx(""), /no route, track or waypoints/],
  [kml("<Point><coordinates>30,0,0,31,0,0</coordinates></Point>"), /A position must be/],
  ['<!DOCTYPE gpx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gpx>&b;</gpx>', /declares entities/],
  [gpx("<a>".repeat(70)), /^limit-exceeded.*64/],
  [gpx("<a/>".repeat(1_000_001)), /^limit-exceeded.*elements/],
  [gpx('<wpt lat="0" lon="0"/>'.repeat(100_001)), /^limit-exceeded.*waypoints/],
])("bad XML, case %#, is refused with its cause", async (text, message) => {
  expect(await refusalOf("a.xml", text)).toMatch(message);
});
