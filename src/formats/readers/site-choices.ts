// A site's file may hold several levels, and lanes for several fleets. A scenario has one floor and one set of lanes.
import { suggestion } from "../../model/suggest.ts";
import { offer, type ReadContext, spelt, warn } from "../content.ts";
import { quote, refuse } from "../refusal.ts";

const adviceOn = (key: "level" | "fleet", context: ReadContext): string =>
  `Choose one with ${spelt(context, `--${key}, or "${key}" beside "file"`, key)}.`;

/** The index of the level that is asked for, by its name or one of its `aliases`. */
export function chosenLevel(
  names: readonly string[],
  context: ReadContext,
  aliases: readonly unknown[][] = [],
): number {
  const { level = names[0] } = context.options;
  if (names.length === 0) refuse("It holds no level.");
  if (names.length > 1) offer(context, "level", names);
  const advice = adviceOn("level", context);
  if (context.options.level === undefined && names.length > 1)
    refuse(`It holds several levels: ${names.map(quote).join(", ")}. ${advice}`);
  const index = names.includes(level) ? names.indexOf(level) : aliases.findIndex((all) => all.includes(level));
  return index >= 0 ? index : refuse(`It has no level ${quote(level)}. ${suggestion(level, names, "levels")}`);
}

/** Whether a fleet's lanes are wanted. */
export function fleetFilter(found: readonly string[], context: ReadContext): (fleet: string) => boolean {
  const [fleets, { fleet }] = [[...new Set(found)], context.options];
  if (fleets.length > 1) offer(context, "fleet", fleets);
  if (fleet !== undefined && !fleets.includes(fleet))
    refuse(`It has no lanes for the fleet ${quote(fleet)}. ${suggestion(fleet, fleets, "fleets")}`);
  if (fleet === undefined && fleets.length > 1) {
    const advice = adviceOn("fleet", context);
    warn(context, "fleets-mixed", `The lanes of ${fleets.map(quote).join(", ")} are read as one network. ${advice}`);
  }
  return (other) => fleet === undefined || other === fleet;
}
