import { apply } from "../model/apply.ts";
import type { Message } from "../model/message.ts";
import { isFailure } from "../model/plan.ts";
import type { Scenario } from "../model/scenario.ts";

/**
 * The baseline is what a simulation goes back to when it ends: the scenario with the clients' edits and without the
 * events'. It is undefined while there is nothing to undo. It follows from the accepted messages alone, so a recording
 * gives it too. `before` is the scenario that the message was applied to.
 */
export function baselineAfter(
  baseline: Scenario | undefined,
  before: Scenario,
  message: Message,
  simulated: boolean,
): Scenario | undefined {
  if (simulated) {
    const original = baseline ?? before;
    const isUndone = message.type === "scenario.set" && JSON.stringify(message.scenario) === JSON.stringify(original);
    return isUndone ? undefined : original;
  }
  // Nothing may vanish from a floor that a real robot has driven on.
  if (!baseline || message.type === "scenario.set" || message.type === "pose") return undefined;
  // An edit does not apply if it is about something that an event added.
  const edited = apply(baseline, message);
  return isFailure(edited) ? baseline : edited;
}
