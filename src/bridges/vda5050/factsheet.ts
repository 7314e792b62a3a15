// What a vehicle says that it can take. Version 3 spells most of the keys out.
import * as z from "zod/mini";
import { flag, listOf, signed, text, wholeFrom } from "../../model/schema/values.ts";
import type { IdRules } from "./ids.ts";

const count = z.nullish(wholeFrom(0));

const strings = z.nullish(
  z.object({
    msgLen: count,
    maximumMessageLength: count,
    idLen: count,
    maximumIdLength: count,
    idNumericalOnly: z.nullish(flag),
  }),
);

const arrays = z.object({
  "order.nodes": count,
  "order.edges": count,
  "state.nodeStates": count,
  "trajectory.knotVector": count,
  "trajectory.controlPoints": count,
});

const parameter = z.object({ parameter: text, support: z.nullish(text) });

export const factsheetSchema = z.object({
  typeSpecification: z.nullish(z.object({ agvKinematic: z.nullish(text), mobileRobotKinematics: z.nullish(text) })),
  protocolLimits: z.nullish(
    z.object({
      maxStringLens: strings,
      maximumStringLengths: strings,
      maxArrayLens: z.nullish(arrays),
      maximumArrayLengths: z.nullish(arrays),
      timing: z.nullish(z.object({ minOrderInterval: z.nullish(signed), minimumOrderInterval: z.nullish(signed) })),
    }),
  ),
  protocolFeatures: z.nullish(z.object({ optionalParameters: z.nullish(listOf("parameters", parameter)) })),
});

export interface Abilities {
  /** The optional fields of an order that it lists, by their own names, with their `support`. */
  readonly listed?: ReadonlyMap<string, string>;
  /** The most control points of one trajectory. Under 3, it takes straight edges alone. */
  readonly controlPoints: number;
  /** The most edges and bytes of one message, and the most nodes that it can hold in all. */
  readonly edges: number;
  readonly bytes: number;
  readonly nodesHeld: number;
  readonly ids: IdRules;
  readonly orderIntervalMs: number;
  readonly isOmnidirectional: boolean;
}

/** A longer horizon would only be sent again with every update. */
const MOST_EDGES = 50;

/** A name such as `order.edges.trajectory.degree` stands for the fields that hold it too. */
function fieldsOf(parameters: readonly z.input<typeof parameter>[]): Map<string, string> {
  const ofOrders = parameters.filter(({ parameter }) => !/^(state|visualization|instantActions)\./.test(parameter));
  const named = ofOrders.map(({ parameter, support }) => ({ path: parameter.match(/\w+/g) ?? [], support }));
  const fields = new Map(named.flatMap(({ path }) => path.map((name) => [name, "SUPPORTED"])));
  for (const { path, support } of named) if (support === "REQUIRED") fields.set(path.at(-1) ?? "", support);
  return fields;
}

export function abilitiesOf(factsheet: z.input<typeof factsheetSchema>): Abilities {
  const { typeSpecification: type, protocolLimits: limits, protocolFeatures: features } = factsheet;
  const texts = limits?.maxStringLens ?? limits?.maximumStringLengths;
  // A limit of 0 is no limit.
  const most = (key: keyof z.input<typeof arrays>) =>
    (limits?.maxArrayLens ?? limits?.maximumArrayLengths)?.[key] || Infinity;
  return {
    listed: features?.optionalParameters ? fieldsOf(features.optionalParameters) : undefined,
    controlPoints: Math.max(2, Math.min(most("trajectory.controlPoints"), most("trajectory.knotVector") / 2)),
    edges: Math.max(1, Math.min(MOST_EDGES, most("order.edges"), most("order.nodes") - 1)),
    bytes: texts?.msgLen || texts?.maximumMessageLength || Infinity,
    nodesHeld: most("state.nodeStates"),
    ids: { longest: texts?.idLen || texts?.maximumIdLength || Infinity, numeric: texts?.idNumericalOnly === true },
    orderIntervalMs: 1000 * (limits?.timing?.minOrderInterval ?? limits?.timing?.minimumOrderInterval ?? 0),
    isOmnidirectional: /^OMNI/.test(type?.agvKinematic ?? type?.mobileRobotKinematics ?? ""),
  };
}
