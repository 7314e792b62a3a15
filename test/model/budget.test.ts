import { expect, test, vi } from "vitest";
import { clockBudget } from "../../src/model/budget.ts";

test("a budget of time ends by the clock, however much work is reported, and stays ended", () => {
  const now = vi.spyOn(performance, "now").mockReturnValue(1000);
  const budget = clockBudget(2);
  const leftAt = (time) => now.mockReturnValue(time) && budget(1e9);
  expect([2999, 3001, 2000].map(leftAt)).toEqual([true, false, false]);
  now.mockRestore();
});
