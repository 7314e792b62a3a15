// The pipeline in virtual time. Jobs are real, but each takes as long as the test says.
import { map, Subject, takeUntil, timer } from "rxjs";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { planLatest } from "../../src/index.ts";
import { unlimited } from "../../src/model/budget.ts";
import { parseMessage } from "../../src/model/parse.ts";
import { failure } from "../../src/model/plan.ts";
import { runJob } from "../../src/replan/job.ts";
import { Site } from "../../src/replan/site.ts";
import { initialState } from "../../src/replan/state.ts";
import { coalesce } from "../../src/stream/plan-paths.ts";
import { Scheduler } from "../../src/stream/scheduler.ts";
import { Store } from "../../src/stream/store.ts";
import { pose, post, remove, scenarioOf, set } from "../support/live.ts";

beforeEach(() => void vi.useFakeTimers({ now: 0 }));
afterEach(() => void vi.useRealTimers());

const TIMEOUT = { found: { outcome: failure({ code: "timeout", message: "Out of time." }), remedy: "route" } };
const pass = (ms) => vi.advanceTimersByTime(ms);

/** Each robot stands at x = 0 on a lane of its own, 10 m from the next, with a plan to x = 50. A job of 5 s times out. */
function fleet(ids, size = 2, shareOfCore = 1) {
  const laneOf = (id) => 10 * (ids.indexOf(id) + 1);
  const robots = ids.map((id) => ({ id, robot: { radius: 0.2 }, waypoints: [[50, laneOf(id)]] }));
  const scenario = scenarioOf({ robots });
  const [site, messages] = [new Site(scenario), new Subject()];
  const [takes, jobs, replies] = [{}, [], []];
  const run = (job, solids, interrupt) => {
    const ms = takes[job.robot.id] ?? 1;
    jobs.push({ id: job.robot.id, at: Date.now(), kind: job.kind });
    const solve = () => structuredClone(runJob(structuredClone(job), site.update(solids), unlimited));
    return timer(ms).pipe(
      map(() => (ms >= 5000 ? { ...TIMEOUT, same: job.kind === "review" } : solve())),
      takeUntil(interrupt),
    );
  };
  const effortOf = (_, elapsed) => shareOfCore * elapsed;
  const store = new Store(initialState(scenario), () => Date.now() / 1000);
  messages
    .pipe(coalesce(store, { size, run, effortOf }))
    .subscribe((reply) => replies.push({ ...reply, at: Date.now() }));
  const send = (message, robotId = undefined) => messages.next({ ...message, robotId });
  const drive = (id, x, more = {}) => send({ ...pose(x, laneOf(id)), ...more }, id);
  for (const id of ids) drive(id, 0);
  pass(1000);
  vi.setSystemTime(10_000);
  [jobs.length, replies.length] = [0, 0];
  return {
    takes,
    send,
    drive,
    block: (id, x) => send(set(post(`${id}-post`, x, laneOf(id), 0.3))),
    redirect: (id, x = 40) => send({ type: "waypoints.set", waypoints: [[x, laneOf(id)]] }, id),
    jobsOf: (id) => jobs.filter((job) => job.id === id).map(({ at }) => at - 10_000),
    repliesTo: (id) =>
      replies.filter(({ robotId }) => robotId === id).map((reply) => ({ ...reply, at: reply.at - 10_000 })),
    order: () => jobs.map(({ id }) => id).filter((id) => id !== "default"),
  };
}

const SIX = ["a", "b", "c", "d", "e", "f"];

describe("the order of jobs", () => {
  test("is blocked robots, the nearest to its obstacle first, then new missions, then better ways", () => {
    const { block, redirect, send, order } = fleet(["freed", "sent", "far", "near"], 1);
    block("freed", 20);
    pass(100);
    send(remove("freed-post"));
    redirect("sent");
    block("far", 30);
    block("near", 5);
    pass(100);
    expect(order()).toEqual(["freed", "near", "far", "sent", "freed"]);
  });

  test.each([0, 10, 100, 3000, 8000])("has a blocked robot wait for none of six that time out, %s ms on", (ms) => {
    const { takes, redirect, block, repliesTo } = fleet([...SIX, "seventh"]);
    for (const id of SIX) takes[id] = 5000;
    for (const id of SIX) redirect(id);
    pass(ms);
    block("seventh", 5);
    pass(5);
    expect(repliesTo("seventh")).toMatchObject([{ plan: { status: "ok" } }]);
  });

  test("has a blocked robot wait only a slice for six that are blocked and hard", () => {
    const { takes, block, repliesTo } = fleet([...SIX, "seventh"]);
    for (const id of SIX) takes[id] = 5000;
    for (const id of SIX) block(id, 3);
    block("seventh", 5);
    pass(80);
    expect(repliesTo("seventh")).toMatchObject([{ plan: { status: "ok" } }]);
  });

  test("lets hard jobs finish under a steady feed of blocked robots", () => {
    const { takes, redirect, block, repliesTo } = fleet(["a", "b", "busy"]);
    Object.assign(takes, { a: 600, b: 600 });
    redirect("a");
    redirect("b");
    for (let i = 0; i < 20; i++) {
      block("busy", 5 + 2 * i);
      pass(80);
    }
    expect([repliesTo("a").length, repliesTo("b").length]).toEqual([1, 1]);
  });

  test("gives a hard job its turn while quick ones never run out", () => {
    const { takes, redirect, drive, repliesTo } = fleet(["a", "b", "c", "hard"]);
    Object.assign(takes, { a: 14, b: 14, c: 14, hard: 5000 });
    redirect("hard");
    pass(5100);
    takes.hard = 300;
    for (let i = 0; i < 180; i++) {
      for (const id of ["a", "b", "c"]) drive(id, 0, { y: -5 - (i % 7) });
      pass(13);
    }
    expect(repliesTo("hard").map(({ plan }) => plan.status)).toEqual(["failed", "ok"]);
  });

  test("throws no quick job away in a backlog of blocked robots, however long they have waited", () => {
    const ids = Array.from({ length: 70 }, (_, i) => `robot-${i}`);
    const { takes, block, order } = fleet(ids, 1, 0.2);
    for (const id of ids) takes[id] = 25;
    for (const id of ids) block(id, 5);
    pass(3000);
    expect(order()).toEqual(ids);
  });

  test("starves nobody while blocked robots keep every worker busy", () => {
    const { takes, redirect, drive, repliesTo } = fleet(["lost", "astray", "patient"], 1);
    Object.assign(takes, { lost: 10, astray: 10 });
    for (let i = 0; i < 240; i++) {
      for (const id of ["lost", "astray"]) drive(id, 0, { y: -5 - (i % 7) });
      if (i === 1) redirect("patient");
      pass(5);
    }
    expect(repliesTo("patient")).toMatchObject([{ plan: { status: "ok" } }]);
  });
});

describe("a result that is out of date", () => {
  test("is sent, with its own revision, if the newest world leaves it clear", () => {
    const { takes, redirect, send, drive, repliesTo } = fleet(["a"]);
    takes.a = 100;
    redirect("a");
    pass(50);
    send(set(post("aside", 20, -20, 1)));
    drive("a", 0.1, { ref: "pose" });
    pass(100);
    expect(repliesTo("a")).toMatchObject([
      { type: "plan", revision: 2, plan: { length: expect.closeTo(40) } },
      { type: "progress", revision: 4, ref: "pose", distance: expect.closeTo(0.1) },
    ]);
  });

  test.each([
    ["an obstacle on its path", set(post("new", 20, 10, 1)), undefined],
    ["an obstacle that swallows it", set(post("new", 20, 10, 30)), undefined],
    [
      "a slow zone",
      {
        type: "zone.set",
        zone: {
          polygon: [
            [9, 0],
            [12, 0],
            [12, 20],
            [9, 20],
          ],
          maxSpeed: 0.1,
        },
      },
      undefined,
    ],
    ["a larger body", { type: "robot.set", robot: { radius: 1 } }, "a"],
    ["other waypoints", { type: "waypoints.set", waypoints: [[5, 10]] }, "a"],
  ])("is never sent after %s", (_, edit, robotId) => {
    const { takes, redirect, send, repliesTo } = fleet(["a"]);
    takes.a = 100;
    redirect("a");
    pass(50);
    send(edit, robotId);
    pass(500);
    expect(repliesTo("a")).toMatchObject([{ type: "plan", revision: 3 }]);
  });

  test("time after time has the robot told to stop, and planning goes on", () => {
    const { takes, redirect, send, repliesTo } = fleet(["a"]);
    takes.a = 100;
    redirect("a");
    for (let i = 0; i < 16; i++) {
      pass(50);
      send({
        type: "zone.set",
        zone: {
          id: "z",
          polygon: [
            [9, -99],
            [12, -99],
            [12, 99],
            [9, 99],
          ],
          maxSpeed: 0.5 + i / 100,
        },
      });
    }
    pass(300);
    expect(repliesTo("a").map(({ plan }) => plan.error?.code ?? "ok")).toEqual(["timeout", "ok"]);
  });

  test("is never sent through an obstacle to a robot whose waypoints were taken away meanwhile", () => {
    const { takes, redirect, send, block, repliesTo } = fleet(["a"]);
    takes.a = 100;
    redirect("a");
    pass(50);
    redirect("a", 30);
    pass(100);
    send({ type: "waypoints.set", waypoints: [] }, "a");
    block("a", 10);
    pass(500);
    expect(repliesTo("a").map(({ plan }) => plan.length)).toEqual([0]);
  });

  test("still reaches a robot whose waypoints change faster than it is planned for", () => {
    const { takes, redirect, repliesTo } = fleet(["a"]);
    takes.a = 100;
    for (let i = 0; i < 20; i++) {
      redirect("a", 20 + i);
      pass(25);
    }
    expect(repliesTo("a").map(({ plan }) => plan.status)).toEqual(["ok", "ok"]);
  });
});

describe("a blocked robot whose plan is slow", () => {
  const blockedAt = (x, speed) => {
    const { takes, send, drive, block, repliesTo } = fleet(["a"]);
    send({ type: "robot.set", robot: { maxSpeed: 1, maxDeceleration: 0.5, margin: 0.1, latency: 0.2 } }, "a");
    drive("a", 0, { speed });
    pass(100);
    const before = repliesTo("a").length;
    takes.a = 4000;
    block("a", x);
    drive("a", 0, { speed, ref: "pose" });
    pass(4500);
    return repliesTo("a")
      .slice(before)
      .map(({ plan, at, ref }) => [plan.error?.code ?? "ok", Math.round((at - 100) / 100) / 10, ref]);
  };
  const plan = ["ok", 4, "pose"];

  // 3.7 m to the post, less 0.3 m of body and margin and 1 m of braking, less 0.2 s.
  test("is told to stop while it still can", () =>
    expect(blockedAt(4, 1)).toEqual([["timeout", 2.2, undefined], plan]));
  test("drives on if the obstacle is far", () => expect(blockedAt(30, 1)).toEqual([plan]));
  test("is told nothing if it stands", () => expect(blockedAt(4, 0)).toEqual([plan]));
});

describe("a plan that times out", () => {
  test("is tried again after a pause that doubles, and each pose meanwhile is answered with the failure", () => {
    const { takes, redirect, drive, jobsOf, repliesTo } = fleet(["a"]);
    takes.a = 5000;
    redirect("a");
    pass(5100);
    for (let i = 1; i <= 20; i++) {
      drive("a", i / 10);
      pass(1000);
    }
    expect(jobsOf("a").map((at) => Math.round(at / 1000))).toEqual([0, 6, 13, 22]);
    expect(repliesTo("a").map(({ plan }) => plan.error.code)).toEqual(Array(21).fill("timeout"));
    takes.a = 1;
    pass(12_000);
    expect(repliesTo("a").at(-1).plan.status).toBe("ok");
  });

  test("is given up when its robot is sent elsewhere", () => {
    const { takes, redirect, repliesTo } = fleet(["a"]);
    takes.a = 5000;
    redirect("a");
    pass(1000);
    takes.a = 1;
    redirect("a", 7);
    pass(10);
    expect(repliesTo("a")).toMatchObject([{ plan: { length: expect.closeTo(7) } }]);
  });
});

test("planLatest answers a burst with one plan, refuses what is bad, and completes when all is answered", () => {
  const [messages, seen] = [new Subject(), []];
  messages.pipe(planLatest({ waypoints: [[0, 0]] }, { dt: 1 })).subscribe({
    next: (reply) => seen.push(reply),
    complete: () => seen.push("complete"),
  });
  for (let x = 1; x <= 100; x++) messages.next({ type: "waypoint.set", ref: x, waypoint: { id: "goal", x, y: 0 } });
  messages.next({ type: "teleport", ref: "bad" });
  messages.complete();
  pass(10);
  expect(seen).toMatchObject([
    { type: "error", ref: "bad" },
    { type: "plan", ref: 100, revision: 100, plan: { length: expect.closeTo(100), trajectory: expect.any(Array) } },
    "complete",
  ]);
});

test("while messages wait, missions are planned twice a second, and a blocked robot at once", () => {
  const robots = SIX.map((id, lane) => ({ id, robot: { radius: 0.2 }, waypoints: [[50, 10 * lane]] }));
  const store = new Store(initialState(scenarioOf({ robots })), () => Date.now() / 1000);
  const send = (message) => store.dispatch(store.admit(parseMessage(message, store.state.scenario), {}));
  const started = [];
  const run = (job, scenario) => {
    started.push(job.robot.id);
    return timer(1).pipe(map(() => runJob(job, store.site.update(scenario), unlimited)));
  };
  let isBehind = true;
  for (const [lane, robotId] of SIX.entries()) send({ ...pose(0, 10 * lane), robotId });
  new Scheduler(store, { size: 2, run }, () => isBehind).follow(timer(0)).subscribe();
  pass(1400);
  expect(started.splice(0)).toEqual(["a", "b", "c"]);
  send(set(post("pallet", 5, 0, 0.3)));
  pass(5);
  expect(started.splice(0)).toEqual(["a"]);
  isBehind = false;
  pass(20);
  expect(started).toEqual(["d", "e", "f"]);
});
