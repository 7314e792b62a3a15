// The JSON Schemas in schemas/. A test holds the files to these, and `npm run schemas` renews them.
import * as z from "zod/mini";
import { planSchema, replySchema } from "../src/model/schema/answers.ts";
import { messageSchema, scenarioSchema } from "../src/model/schema/documents.ts";
import { map, obstacle, robot, waypoint, zone } from "../src/model/schema/parts.ts";
import {
  angle,
  identifier,
  nonNegative,
  pair,
  point,
  positive,
  ring,
  signed,
  WANTED,
} from "../src/model/schema/values.ts";

const SHARED = {
  signed,
  nonNegative,
  positive,
  identifier,
  angle,
  pair,
  point,
  ring,
  waypoint,
  obstacle,
  zone,
  map,
  robot,
  plan: planSchema,
};

const DOCUMENTS = { scenario: scenarioSchema, message: messageSchema, plan: planSchema, reply: replySchema };

export function jsonSchemas(): [name: string, schema: object][] {
  return Object.entries(DOCUMENTS).map(([name, document]) => {
    const metadata = z.registry<{ id: string; description?: string }>();
    for (const [id, part] of Object.entries(SHARED)) {
      if (part !== document) metadata.add(part, { id, description: WANTED.get(part) });
    }
    return [name, { title: `Fairway ${name}`, ...z.toJSONSchema(document, { io: "input", metadata }) }];
  });
}
