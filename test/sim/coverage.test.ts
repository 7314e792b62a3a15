import { expect, test } from "vitest";
import { WorkDone } from "../../sim/state/coverage.ts";
import { straightSpan } from "../../src/geometry/span.ts";
import { EMPTY_SCENARIO } from "../../src/model/scenario.ts";

const scenario = { ...EMPTY_SCENARIO, cover: { width: 1 } };
const pose = { x: 0, y: 0, heading: 0, speed: 0 };
const planFrom = (x) => ({ status: "ok", spans: [{ ...straightSpan([x, 0], [10, 0]), working: true }] });
const sceneOf = (robot) => ({ scenario, robots: new Map([["default", robot]]) });

test("what was worked before a new plan is kept, and is unknown to a page that came late", () => {
  const [done, late, first, second] = [new WorkDone(), new WorkDone(), planFrom(0), planFrom(4)];
  done.see(sceneOf({ plan: first, planId: 1 }));
  for (const page of [done, late]) {
    page.see(sceneOf({ plan: first, planId: 1, pose, progress: { distance: 4 } }));
    page.see(sceneOf({ plan: second, planId: 2, pose }));
  }
  expect(done.before(second)).toMatchObject([
    {
      points: [
        [0, 0],
        [expect.closeTo(4), 0],
      ],
      working: true,
    },
  ]);
  expect(late.before(second)).toBeUndefined();
});
