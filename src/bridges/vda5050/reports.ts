// What a vehicle sends, as far as the bridge reads it. Where two keys mean the same, the second is that of version 3.
import * as z from "zod/mini";
import { flag, listOf, signed, text, wholeFrom } from "../../model/schema/values.ts";

const place = { x: signed, y: signed, theta: signed, mapId: text };

const whereabouts = {
  agvPosition: z.nullish(z.object({ ...place, positionInitialized: flag })),
  mobileRobotPosition: z.nullish(z.object({ ...place, localized: flag })),
  velocity: z.nullish(z.object({ vx: z.nullish(signed), vy: z.nullish(signed) })),
};

const error = z.object({
  errorType: text,
  errorLevel: text,
  errorDescription: z.nullish(text),
  errorReferences: z.nullish(listOf("references", z.object({ referenceKey: text, referenceValue: z.unknown() }))),
});

const note = z.nullish(text);
const action = z.object({
  actionId: text,
  actionStatus: text,
  actionType: note,
  resultDescription: note,
  actionResult: note,
});

export const stateSchema = z.object({
  version: text,
  orderId: text,
  orderUpdateId: wholeFrom(0),
  lastNodeId: note,
  lastNodeSequenceId: wholeFrom(0),
  nodeStates: listOf("nodes", z.object({ sequenceId: wholeFrom(0) })),
  actionStates: listOf("actions", action),
  instantActionStates: z.nullish(listOf("actions", action)),
  errors: listOf("errors", error),
  driving: flag,
  paused: z.nullish(flag),
  newBaseRequest: z.nullish(flag),
  operatingMode: text,
  safetyState: z.union([z.object({ eStop: text }), z.object({ activeEmergencyStop: text })]),
  ...whereabouts,
});

export const visualizationSchema = z.object(whereabouts);

export const connectionSchema = z.object({ version: text, connectionState: text });

export type State = z.input<typeof stateSchema>;
export type PositionReport = z.input<typeof visualizationSchema>;
export type ActionState = z.input<typeof action>;
export type VehicleError = z.input<typeof error>;

export const isIdle = (state: State): boolean => state.nodeStates.length === 0 && !state.driving;

export const isSettled = (status?: string): boolean => status === "FINISHED" || status === "FAILED";

/** An action that has begun and not ended. A vehicle takes no new order while it has one. */
export const actionUnderWay = ({ actionStates }: State): ActionState | undefined =>
  actionStates.find(
    ({ actionStatus, actionType }) =>
      !isSettled(actionStatus) && actionStatus !== "WAITING" && !actionType?.endsWith("Request"),
  );

export function referenceOf({ errorReferences }: VehicleError, key: string): string | undefined {
  const reference = errorReferences?.find(({ referenceKey }) => referenceKey === key);
  return reference && String(reference.referenceValue);
}

export const describeError = ({ errorType, errorDescription }: VehicleError): string =>
  errorDescription ? `${errorType} (${errorDescription})` : errorType;

/** Why the vehicle cannot drive now, if so. */
export function hindrance({ operatingMode, safetyState, errors, paused }: State): string | undefined {
  if (operatingMode !== "AUTOMATIC" && operatingMode !== "SEMIAUTOMATIC") return `it is in ${operatingMode} mode`;
  const stop = "eStop" in safetyState ? safetyState.eStop : safetyState.activeEmergencyStop;
  if (stop !== "NONE") return "its emergency stop is on";
  if (paused) return "it is paused";
  const fatal = errors.find(({ errorLevel }) => errorLevel === "FATAL");
  return fatal && `it reports ${describeError(fatal)}`;
}
