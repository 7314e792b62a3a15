// What a vehicle sends, as far as the bridge reads it.
import * as z from "zod/mini";
import { flag, listOf, signed, text, wholeFrom } from "../../model/schema/values.ts";

const whereabouts = {
  agvPosition: z.nullish(z.object({ x: signed, y: signed, theta: signed, mapId: text, positionInitialized: flag })),
  velocity: z.nullish(z.object({ vx: z.nullish(signed), vy: z.nullish(signed) })),
};

const error = z.object({
  errorType: text,
  errorLevel: text,
  errorDescription: z.nullish(text),
  errorReferences: z.nullish(listOf("references", z.object({ referenceKey: text, referenceValue: z.unknown() }))),
});

export const stateSchema = z.object({
  version: text,
  orderId: text,
  orderUpdateId: wholeFrom(0),
  lastNodeSequenceId: wholeFrom(0),
  nodeStates: listOf("nodes", z.object({ sequenceId: wholeFrom(0) })),
  actionStates: listOf("actions", z.object({ actionId: text, actionStatus: text })),
  errors: listOf("errors", error),
  driving: flag,
  newBaseRequest: z.nullish(flag),
  operatingMode: text,
  safetyState: z.object({ eStop: text }),
  ...whereabouts,
});

export const visualizationSchema = z.object(whereabouts);

export const connectionSchema = z.object({ version: text, connectionState: text });

const count = z.nullish(wholeFrom(0));

export const factsheetSchema = z.object({
  protocolLimits: z.nullish(
    z.object({
      maxArrayLens: z.nullish(
        z.object({
          "order.nodes": count,
          "order.edges": count,
          "trajectory.knotVector": count,
          "trajectory.controlPoints": count,
        }),
      ),
      timing: z.nullish(z.object({ minOrderInterval: z.nullish(signed) })),
    }),
  ),
  protocolFeatures: z.nullish(
    z.object({ optionalParameters: z.nullish(listOf("parameters", z.object({ parameter: text }))) }),
  ),
});

export type State = z.input<typeof stateSchema>;
export type PositionReport = z.input<typeof visualizationSchema>;
export type VehicleError = z.input<typeof error>;

/** What a vehicle can take. */
export interface Abilities {
  /** The most control points of one trajectory. Under 3, it takes straight edges alone. */
  readonly controlPoints: number;
  /** The most edges of one message. */
  readonly edges: number;
  readonly orderIntervalMs: number;
}

/** A longer horizon would only be sent again with every update. */
const MOST_EDGES = 50;

export function abilitiesOf({ protocolLimits, protocolFeatures }: z.input<typeof factsheetSchema>): Abilities {
  // A limit of 0 is no limit.
  const limit = (key: keyof NonNullable<NonNullable<typeof protocolLimits>["maxArrayLens"]>) =>
    protocolLimits?.maxArrayLens?.[key] || Infinity;
  const takesCurves =
    protocolFeatures?.optionalParameters?.some(({ parameter }) => /trajectory/i.test(parameter)) ?? true;
  return {
    controlPoints: takesCurves ? Math.min(limit("trajectory.controlPoints"), limit("trajectory.knotVector") / 2) : 2,
    edges: Math.max(1, Math.min(MOST_EDGES, limit("order.edges"), limit("order.nodes") - 1)),
    orderIntervalMs: 1000 * (protocolLimits?.timing?.minOrderInterval ?? 0),
  };
}

export const isIdle = (state: State): boolean => state.nodeStates.length === 0 && !state.driving;

export function referenceOf({ errorReferences }: VehicleError, key: string): string | undefined {
  const reference = errorReferences?.find(({ referenceKey }) => referenceKey === key);
  return reference && String(reference.referenceValue);
}

export const describeError = ({ errorType, errorDescription }: VehicleError): string =>
  errorDescription ? `${errorType} (${errorDescription})` : errorType;

/** Why the vehicle cannot drive now, if so. */
export function hindrance({ operatingMode, safetyState, errors }: State): string | undefined {
  if (operatingMode !== "AUTOMATIC" && operatingMode !== "SEMIAUTOMATIC") return `it is in ${operatingMode} mode`;
  if (safetyState.eStop !== "NONE") return "its emergency stop is on";
  const fatal = errors.find(({ errorLevel }) => errorLevel === "FATAL");
  return fatal && `it reports ${describeError(fatal)}`;
}
