// Plans and replies, for the published JSON Schemas. They are open, as clients are to tolerate new fields.
import * as z from "zod/mini";
import type { Reply } from "../message.ts";
import { ERROR_CODES, type PlanResult } from "../plan.ts";
import { CURVES } from "../scenario.ts";

const [number, text, flag, count] = [z.number(), z.string(), z.boolean(), z.int().check(z.gte(0))];
const point = z.tuple([number, number]);

const span = z.object({
  points: z.array(point).check(z.minLength(1)),
  weights: z.array(number.check(z.positive())).check(z.minLength(1)),
  reverse: z.optional(flag),
  stop: z.optional(flag),
  working: z.optional(flag),
  maxSpeed: z.optional(number),
  wait: z.optional(number),
  delay: z.optional(number),
  facing: z.optional(z.array(number).check(z.minLength(2))),
  heading: z.optional(number),
  turn: z.optional(number),
});

const sample = z.object({
  time: number,
  x: number,
  y: number,
  heading: number,
  speed: number,
  acceleration: number,
  curvature: number,
  turnRate: z.optional(number),
  course: z.optional(number),
  span: z.optional(count),
});

const error = z.object({
  code: z.enum(ERROR_CODES),
  message: text,
  waypoint: z.optional(count),
  waypointId: z.optional(text),
  obstacle: z.optional(text),
  at: z.optional(point),
  nearestFree: z.optional(point),
  robots: z.optional(z.array(text)),
});

export const planSchema = z.union([
  z.object({
    status: z.literal("ok"),
    curve: z.enum(CURVES),
    continuity: z.enum(["G1", "G2"]),
    spans: z.array(span),
    waypoints: z.array(
      z.object({ id: text, span: count, distance: number, time: number, actions: z.optional(z.unknown()) }),
    ),
    length: number,
    clearance: z.nullable(number),
    maxCurvature: number,
    duration: number,
    warnings: z.array(z.object({ code: text, message: text })),
    covered: z.optional(number),
    stitched: z.optional(flag),
    waitingFor: z.optional(z.array(text)),
    trajectory: z.optional(z.array(sample)),
  }),
  z.object({ status: z.literal("failed"), error }),
]) satisfies z.ZodMiniType<PlanResult>;

const ref = z.optional(z.unknown());
const planId = z.optional(count);
const release = { released: z.optional(z.nullable(number)), waitingFor: z.optional(z.array(text)) };
const about = { ref, robotId: text, revision: count, planId, ...release };
const others = z.array(z.object({ robotId: text, planId, plan: planSchema, ...release }));

export const replySchema = z.union([
  z.object({ type: z.literal("plan"), ...about, plan: planSchema, others }),
  z.object({
    type: z.literal("progress"),
    ...about,
    next: z.nullable(text),
    distance: number,
    arrived: flag,
    others: z.optional(others),
  }),
  z.object({ type: z.literal("kept"), ...about, others: z.optional(others) }),
  z.object({ type: z.literal("error"), ref, error }),
]) satisfies z.ZodMiniType<Reply>;
