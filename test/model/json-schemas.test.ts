import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as z from "zod/mini";
import { jsonSchemas } from "../../scripts/json-schemas.ts";
import { parseScenario } from "../../src/model/parse.ts";
import { planSchema, replySchema } from "../../src/model/schema/answers.ts";
import { Planner } from "../../src/stream/planner.ts";

const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/version-1/${name}.json`, "utf8"));

test.each(jsonSchemas())("the published %s schema is the code's", async (name, schema) => {
  await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(`../../schemas/${name}.schema.json`);
});

test("real replies fit the schema, and have no field that it lacks", () => {
  const planner = new Planner(parseScenario(fixture("scenario")));
  const replies = [
    { type: "robot.set", robot: {}, ref: 1 },
    { type: "pose", x: 1, y: 1, heading: 0 },
    { type: "obstacle.set", obstacle: { circle: { center: [11, 7], radius: 0.2 } } },
    { type: "fly" },
  ].map((message) => JSON.parse(JSON.stringify(planner.send(message, { dt: 1 }))));
  expect(replies.map(({ type, plan }) => plan?.status ?? type)).toEqual(["ok", "progress", "failed", "error"]);
  expect(replies.map((reply) => z.parse(replySchema, reply))).toEqual(replies);
});

test("a plan of version 1 still fits", () => {
  expect(z.parse(planSchema, fixture("plan"))).toEqual(fixture("plan"));
});
