import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    alias: [{ find: /^(\.\.\/)+model\/budget\.ts$/, replacement: resolve("test/support/counted-budget.ts") }],
  },
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/e2e/**"],
    testTimeout: 60_000,
    // Loading and warming the planner again for each file would take longer than the tests. So a test undoes what it mocks.
    isolate: false,
    restoreMocks: true,
    // Plans and the oracle make much short-lived garbage, which is cheaper to collect seldom.
    execArgv: ["--max-semi-space-size=64", "--min-semi-space-size=64"],
    maxWorkers: Math.min(4, availableParallelism()),
  },
});
