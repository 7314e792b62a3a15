import { readdirSync, readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { loadScenario } from "../../src/files/load.ts";
import type { Point } from "../../src/geometry/point.ts";
import { unlimited } from "../../src/model/budget.ts";
import { isFailure } from "../../src/model/plan.ts";
import { type Robot, resolveRobot } from "../../src/model/robot.ts";
import type { Grid, Scenario } from "../../src/model/scenario.ts";
import { Router } from "../../src/search/visibility-graph/router.ts";
import { World } from "../../src/world/world.ts";
import { offices, racks, randomFrom, yard } from "../support/floors.ts";
import { scenarioFile } from "../support/program.ts";

export interface Query {
  readonly waypoints: readonly Point[];
  /** Null where there is no way. */
  readonly shortest: number | null;
}

/** A floor, a robot, and pairs of start and goal. */
export interface Suite {
  readonly name: string;
  /** The scenario as a file, which may name a map file. */
  readonly file: string;
  readonly scenario: Scenario;
  readonly map: Grid;
  readonly robot: Robot;
  readonly queries: readonly Query[];
}

const GENERATED_QUERIES = 80;

/** Those of a folder, or else generated ones. `only` is a list of names with commas. */
export async function chosenSuites({ suites, only }: { suites?: string; only?: string }): Promise<Suite[]> {
  const all = await (suites ? suitesIn(suites) : generatedSuites());
  return (only?.split(",") ?? all.map(({ name }) => name)).map((name) => {
    const suite = all.find((each) => each.name === name);
    if (!suite) throw new Error(`There is no suite ${name}, only ${all.map((each) => each.name).join(", ")}.`);
    return suite;
  });
}

function suitesIn(folder: string): Promise<Suite[]> {
  const files = readdirSync(folder).filter((file) => file.endsWith(".json"));
  if (files.length === 0) throw new Error(`${folder} holds no .json file.`);
  return Promise.all(
    files.map((file) => {
      const { scenario, queries } = JSON.parse(readFileSync(resolve(folder, file), "utf8"));
      const map = typeof scenario.map === "string" ? resolve(folder, scenario.map) : scenario.map;
      const pairs = (queries as Query[]).filter(({ waypoints }) => waypoints.length === 2);
      return suiteOf(basename(file, ".json"), { ...scenario, map }, pairs);
    }),
  );
}

function generatedSuites(): Promise<Suite[]> {
  const robot = { radius: 0.3, preferredMargin: 0, maxSpeed: 1.5 };
  const floors = Object.entries({ yard: yard(50), racks: racks(42), offices: offices(50) });
  return Promise.all(floors.map(([name, map]) => suiteOf(name, { map, robot }, randomQueries(map, robot.radius))));
}

async function suiteOf(name: string, input: object, queries: readonly Query[]): Promise<Suite> {
  const file = scenarioFile(input);
  const loaded = await loadScenario(file);
  if (isFailure(loaded)) throw new Error(loaded.error.message);
  const { scenario } = loaded;
  const robot = resolveRobot(scenario.robot);
  if (!scenario.map || robot.radius === 0) throw new Error(`Suite ${name} needs a grid map and a robot with a radius.`);
  return { name, file, scenario, map: scenario.map, robot, queries };
}

function randomQueries(map: Grid, radius: number): Query[] {
  const world = new World({ map });
  const router = new Router(world);
  const random = randomFrom(5);
  const freePoint = (): Point => {
    const p: Point = [random() * map.width * map.resolution, random() * map.height * map.resolution];
    return world.solidAt(p) === undefined && world.blocker(p, p, 1.5 * radius) === undefined ? p : freePoint();
  };
  return Array.from({ length: GENERATED_QUERIES }, () => {
    const [from, to] = [freePoint(), freePoint()];
    const route = router.route(from, to, radius, unlimited);
    return { waypoints: [from, to], shortest: route.status === "found" ? route.length : null };
  });
}

export const withAWay = ({ queries }: Suite): Query[] => queries.filter(({ shortest }) => shortest !== null);
