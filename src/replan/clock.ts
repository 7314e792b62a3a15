// The planner's clock. It reads none itself, so a recording always plays alike.
import { invalidInput } from "../model/limits.ts";
import { DEFAULT_ROBOT, type Message } from "../model/message.ts";
import type { Failure } from "../model/plan.ts";

export interface Clock {
  /** In seconds: the latest stamp, or until there is one, the latest message's time of arrival. */
  readonly now: number;
  /** Absent until a message has a stamp. */
  readonly stamped?: {
    /** The most by which a stamp was ahead of its time of arrival. Unknown while all were read from a recording. */
    readonly lead?: number;
    /** Who sent the stamps, if they all came from one sender. */
    readonly sender?: string;
  };
}

export const STARTING_CLOCK: Clock = { now: 0 };

/** In seconds. Far more than any delay or skew, and less than a time zone. Stamps further apart have two epochs. */
const MOST_SKEW = 300;

/** In seconds. A lone sender has no others to agree with, and may skip or restart, but a wilder jump is a fault. */
const MOST_JUMP = 86_400;

/** In seconds: a year. */
const LONGEST_OUTAGE = 365 * 86_400;

/** In seconds. */
const LONGEST_REORDERING = 1;

function senderOf(message: Message): string {
  if (message.type === "pose") return `robot ${message.robotId ?? DEFAULT_ROBOT}`;
  if (message.type === "scan") return `sensor ${message.sensor ?? message.robotId ?? DEFAULT_ROBOT}`;
  return message.type === "obstacles.set" ? `group ${message.group}` : "edits";
}

/** Why a message's stamp is refused, if it is. `arrival` is in seconds, on any steady clock. */
export function stampFault({ now, stamped }: Clock, message: Message, arrival: number): Failure | undefined {
  const { time } = message;
  if (time === undefined || !stamped || message.type === "scenario.set") return undefined;
  // Nobody knows how long the server was down before it resumed.
  const latest = stamped.lead === undefined ? now + LONGEST_OUTAGE : Math.max(now, arrival + stamped.lead);
  const allowed = stamped.sender === senderOf(message) ? MOST_JUMP : MOST_SKEW;
  if (now - allowed <= time && time <= latest + allowed) return undefined;
  return invalidInput(
    `time is ${time}, which is ${Math.round(Math.abs(time - now))} s ${time > now ? "after" : "before"} the latest ` +
      `stamp, ${now}. All senders must count seconds from one epoch. Mend this one's clock, leave time out, or ` +
      "start a new epoch with scenario.set.",
  );
}

/** The clock after an accepted message. */
export function advanceClock(before: Clock, message: Message, arrival?: number): Clock {
  const { now, stamped } = message.type === "scenario.set" ? STARTING_CLOCK : before;
  const { time } = message;
  if (time === undefined) return stamped ? before : { now: arrival ?? now };
  const sender = senderOf(message);
  const lead = arrival === undefined ? undefined : time - arrival;
  const isAlone = !stamped || stamped.sender === sender;
  if (!stamped || (isAlone && time < now - MOST_SKEW)) return { now: time, stamped: { lead, sender } };
  return {
    now: Math.max(now, time),
    stamped: {
      lead: lead === undefined ? undefined : Math.max(lead, stamped.lead ?? lead),
      ...(isAlone && { sender }),
    },
  };
}

/** Whether a pose was passed on its way by a later one. One that is older still is from a clock that was set back. */
export const isOvertaken = (time?: number, latest?: number): boolean =>
  time !== undefined && latest !== undefined && time < latest && time > latest - LONGEST_REORDERING;
