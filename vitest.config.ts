import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/e2e/**"],
    testTimeout: 60_000,
    // Loading and warming the planner again for each file would take longer than the tests. So a test undoes what it mocks.
    isolate: false,
    restoreMocks: true,
    maxWorkers: Math.min(4, availableParallelism()),
  },
});
