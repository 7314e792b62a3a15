// Reads what a client sends, as far as telling the server's own messages from those for the planner.
import * as z from "zod/mini";
import { type BridgeReport, type Simulate, STATUS_LIMITS, type Subscribe } from "../client/protocol.ts";
import { decodeMessage } from "../model/decode.ts";
import { refOf } from "../model/parse.ts";
import { type Failure, isFailure } from "../model/plan.ts";
import { explain, isRecord } from "../model/schema/explain.ts";
import { flag, identifier, listOf, optionals, positive, record, type Schema, wanting } from "../model/schema/values.ts";
import type { Ref } from "./peer.ts";

export type Request = Subscribe | Simulate | BridgeReport | { readonly type: "edit"; readonly input: unknown };

const common = { type: z.string(), ref: z.optional(z.unknown()) };

const { characters, problems } = STATUS_LIMITS;
const words = wanting(`text of at most ${characters} characters`, z.string().check(z.maxLength(characters)));
const status = record({
  state: words,
  problems: wanting(`a list of at most ${problems} texts`, z.array(words).check(z.maxLength(problems))),
  robotId: z.optional(words),
});

const SCHEMAS = new Map<unknown, Schema>([
  [
    "subscribe",
    record({
      ...common,
      ...optionals({ dt: positive, explain: flag, robots: listOf("ids", identifier), focus: identifier }),
    }),
  ],
  ["simulate", record({ ...common, running: flag, restart: z.optional(flag) })],
  ["bridge", record({ ...common, name: words, status: z.nullable(status) })],
]);

export function readRequest(text: string): { request: Request | Failure; ref: Ref } {
  const decoded = decodeMessage(text);
  if (isFailure(decoded)) return { request: decoded, ref: undefined };
  const input = decoded.value;
  const ref: Ref = JSON.stringify(refOf(input));
  const schema = isRecord(input) ? SCHEMAS.get(input.type) : undefined;
  if (!schema) return { request: { type: "edit", input }, ref };
  return { request: z.validate(schema, input) ? (input as Request) : explain(schema, input, "The message"), ref };
}
