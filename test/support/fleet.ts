// Robots that drive their plans exactly and stop at `released`, with a check of their claims at every step.

import { seededRandom } from "../../src/geometry/random.ts";
import { workBudget } from "../../src/model/budget.ts";
import { parseMessage } from "../../src/model/parse.ts";
import { Planner } from "../../src/stream/planner.ts";
import { bodyAt, leastGap } from "./fleet-oracle.ts";
import { scenarioOf } from "./live.ts";
import { samplesOf } from "./oracle-path.ts";
import { angleApart, apart } from "./oracle-world.ts";

export const DISC = { radius: 0.3, margin: 0.05, maxSpeed: 1.2, maxAngularSpeed: 1.5 };
export const CART = { ...DISC, radius: undefined, footprint: rectangle(-0.3, -0.25, 0.5, 0.25) };
export const TRUCK = { footprint: rectangle(-0.4, -0.35, 1, 0.35), margin: 0.05, minTurnRadius: 0.8, canReverse: true };

export function rectangle(left, bottom, right, top) {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** In seconds. */
const STEP = 0.2;

/** A plan as samples, each with the highest speed from which the rest can be driven at 1 m/s². */
function courseOf(planId, { spans }, robot) {
  const samples = spans.length > 0 ? samplesOf(spans, 0.05) : [];
  for (let i = samples.length - 1; i >= 0; i--) {
    const [sample, next, span] = [samples[i], samples[i + 1], spans[samples[i].span]];
    const bend = Math.abs(sample.curvature);
    const rests = !next || span.points.length === 1 || (span.stop && sample.t === 1);
    const limits = [robot.maxSpeed ?? 1, Math.sqrt(1 / bend), (robot.maxAngularSpeed ?? Infinity) / bend];
    sample.limit = rests ? 0 : Math.min(...limits, Math.sqrt(next.limit ** 2 + 2 * (next.distance - sample.distance)));
    Object.assign(sample, { gear: span.reverse ? -1 : 1, body: bodyAt(robot, sample) });
  }
  return { planId, samples, from: 0, to: 0 };
}

class Driver {
  /** The plans that it has been sent and may still drive, and the replies that are on their way to it. */
  courses = [];
  inbox = [];
  failures = [];
  speed = 0;
  /** The sample that it is at and the last that it knows to be released, and the seconds that it has in hand. */
  index = 0;
  end = 0;
  credit = 0;
  stalledUntil = 0;

  constructor({ id, robot = DISC, start: [x, y, heading = 0], goals = [], setsOff = 0, silentFrom = Infinity }) {
    Object.assign(this, { id, robot, goals: [...goals], setsOff, silentFrom, arrivals: [] });
    this.place = { at: [x, y], heading, gear: 1 };
    this.reported = bodyAt(robot, this.place);
  }

  get claim() {
    const stretches = this.courses.flatMap(({ samples, from, to }) => samples.slice(from, to + 1));
    return [this.reported, ...stretches.map(({ body }) => body)];
  }

  report(time, error) {
    const { at, heading, gear, course = heading } = this.place;
    const following = this.course?.planId;
    this.courses = this.courses.filter(({ planId }) => !(planId < following));
    if (this.course) this.course.from = this.index;
    this.reported = bodyAt(this.robot, this.place);
    const [x, y] = at.map((value) => value + error());
    const [speed, sideSpeed] = this.robot.drive
      ? [Math.cos, Math.sin].map((part) => this.speed * part(course - heading))
      : [gear * this.speed || 0];
    return { type: "pose", robotId: this.id, x, y, heading, speed, sideSpeed, time, following };
  }

  hear({ plan, planId, released }, due) {
    if (plan?.status === "failed") {
      this.failures.push(plan.error);
      return this.inbox.push({ due });
    }
    if (plan) this.courses.push(courseOf(planId, plan, this.robot));
    const course = this.courses.at(-1);
    if (course?.planId !== planId) return;
    const beyond = released === null ? -1 : course.samples.findIndex(({ distance }) => distance >= released);
    const to = beyond < 0 ? course.samples.length - 1 : Math.max(0, beyond - 1);
    if (to < course.to && course.samples.length > 0) throw new Error(`${this.id}'s release was taken back`);
    course.to = to;
    this.inbox.push({ due, course, to });
  }

  read(time) {
    while (this.inbox[0]?.due <= time + 1e-9) {
      const { course, to } = this.inbox.shift();
      if (!course || course !== this.course) this.isVoided = !course;
      if (course && course !== this.course) this.#takeUp(course);
      if (course) this.end = to;
    }
  }

  #takeUp(course) {
    const misfit = ({ at, heading }) => apart(at, this.place.at) + 0.3 * angleApart(heading, this.place.heading);
    const near = course.samples.filter(({ distance }, i) => distance < 1 && i <= course.to);
    this.course = course;
    this.index = near.reduce((best, sample, i) => (misfit(sample) < misfit(near[best]) - 1e-9 ? i : best), 0);
    this.speed = Math.min(this.speed, course.samples[this.index]?.limit ?? 0);
  }

  drive(isWilling) {
    const { samples = [] } = this.course ?? {};
    for (this.credit += STEP; this.credit > 0 && this.index < this.end; this.index++) {
      const [here, next] = [samples[this.index], samples[this.index + 1]];
      const length = next.distance - here.distance;
      const goes = isWilling && !this.isVoided;
      if (!goes && this.speed === 0) break;
      const wanted = Math.sqrt(Math.max(0, this.speed ** 2 + (goes ? 2 : -2) * length));
      const speed = Math.min(wanted, next.limit, Math.sqrt(2 * (samples[this.end].distance - next.distance)));
      const mean = Math.max(0.1, (this.speed + speed) / 2);
      this.credit -= length > 0 ? length / mean : angleApart(here.heading, next.heading) / 1.5;
      [this.speed, this.place] = [speed, next];
    }
    this.credit = Math.min(this.credit, 0);
  }
}

/**
 * Drives until every robot that speaks has been to its `goals`, or for `seconds`. It throws if two claims are too near.
 * It also ends once no robot has moved for `still` seconds.
 * `events` are messages with a `time`, or `{time, type: "restart"}` for a planner that resumes from its recording.
 */
export function driveFleet(
  { floor = {}, robots, events = [] },
  { seconds = 120, lag = 0, noise = 0, stalls = 0, seed = 1, still = Infinity } = {},
) {
  const random = seededRandom(seed);
  const drivers = robots.map((robot) => new Driver(robot));
  const byId = Object.fromEntries(drivers.map((driver) => [driver.id, driver]));
  const given = { traffic: true, ...floor, robots: drivers.map(({ id, robot }) => ({ id, robot })) };
  const open = () => new Planner(scenarioOf(JSON.parse(JSON.stringify(given))), { budget: workBudget });
  const [recording, pending] = [[], events.toSorted((a, b) => a.time - b.time)];
  let [planner, time, movedAt] = [open(), 0, 0];
  const send = (message) => {
    const reply = planner.send(JSON.parse(JSON.stringify(message)));
    if (reply.type === "error") throw new Error(reply.error.message);
    recording.push(message);
    for (const about of [reply, ...(reply.others ?? [])]) byId[about.robotId]?.hear(about, time + lag);
  };
  const restart = () => {
    planner = open();
    for (const message of recording) planner.edit(parseMessage(message, planner.scenario), { resumed: true });
  };
  const speaking = () => drivers.filter(({ silentFrom }) => time < silentFrom);
  for (
    let step = 0;
    time < Math.min(seconds, movedAt + still) && speaking().some(({ goals }) => goals.length > 0);
    time = ++step * STEP
  ) {
    for (const driver of speaking()) send(driver.report(time, () => noise * (2 * random() - 1)));
    while (pending[0]?.time <= time) {
      const { time: _, ...message } = pending.shift();
      if (message.type === "restart") restart();
      else send(message);
    }
    for (const driver of speaking()) {
      if (driver.isSent && driver.speed === 0 && apart(driver.place.at, driver.goals[0]) < 0.05 + 2 * noise) {
        Object.assign(driver, { goals: driver.goals.slice(1), isSent: false, setsOff: time + 1 });
        driver.arrivals.push(time);
      }
      if (driver.isSent || driver.goals.length === 0 || time < driver.setsOff) continue;
      driver.isSent = true;
      send({ type: "waypoints.set", robotId: driver.id, waypoints: [driver.goals[0]] });
    }
    // A plan starts at a noisy pose, which may be nearer to another robot than the true one.
    checkClaims(drivers, 1e-3 + 3 * noise, time);
    for (const driver of drivers) {
      if (time < driver.silentFrom) driver.read(time);
      if (random() < stalls * STEP) driver.stalledUntil = time + 6 * random();
      const { place } = driver;
      driver.drive(time >= driver.stalledUntil && time < driver.silentFrom);
      if (driver.place !== place) movedAt = time;
    }
  }
  return {
    robots: byId,
    time,
    planner,
    unfinished: speaking().flatMap(({ id, goals }) => (goals.length > 0 ? [id] : [])),
  };
}

/** Two bodies that were both claimed at the last check have been held against each other already. */
function checkClaims(drivers, slack, time) {
  const claims = drivers.map(({ claim }) => claim);
  for (const [i, a] of drivers.entries()) {
    const added = claims[i].filter((body) => !a.checked?.has(body));
    a.checked = new Set(claims[i]);
    for (const [k, b] of drivers.entries()) {
      const needed = a.robot.margin + b.robot.margin - slack;
      const gap = k === i ? needed : leastGap(added, claims[k], needed);
      if (gap < needed)
        throw new Error(
          `At ${time.toFixed(1)} s the claims of ${(i > k ? [a, b] : [b, a]).map(({ id }) => id).join(" and ")} are ${gap} m apart.`,
        );
    }
  }
}

/** Mixed bodies on a floor with two racks. One falls silent, a pallet falls, and the planner restarts. */
export function randomFleet(seed, count = 5) {
  const random = seededRandom(seed);
  const spots = [1.5, 5, 8.5, 12].flatMap((x) => [1.5, 5.5, 9.5].map((y) => [x + random() - 0.5, y + 0.4 * random()]));
  const shuffled = () =>
    spots
      .map((spot) => [random(), spot])
      .sort((a, b) => a[0] - b[0])
      .map(([, spot]) => spot);
  const [starts, goals] = [shuffled(), shuffled()];
  const robots = Array.from({ length: count }, (_, i) => ({
    id: `r${i}`,
    robot: { ...[DISC, CART, { ...DISC, radius: 0.2, maxSpeed: 0.8 }, TRUCK, DISC][i % 5], makesWay: true },
    start: [...starts[i], random() < 0.5 ? 0 : Math.PI],
    goals: [goals[i]],
    silentFrom: i === 4 ? 20 * random() : Infinity,
  }));
  const racks = [3.3, 7.4].map((y, i) => ({ id: `rack-${i}`, polygon: rectangle(4, y, 9, y + 0.5) }));
  const pallet = { id: "pallet", circle: { center: [random() < 0.5 ? 3 : 10.2, 3.6], radius: 0.3 } };
  const events = [
    { time: 6 * random(), type: "obstacle.set", obstacle: pallet },
    { time: 30 * random(), type: "restart" },
  ];
  return { floor: { boundary: rectangle(-0.5, -0.3, 14, 11.6), obstacles: racks }, robots, events };
}
