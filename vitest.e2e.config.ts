import { defineConfig } from "vitest/config";

// These tests drive the built program with a real browser or broker, one file at a time, and wait for what they expect.
export default defineConfig({
  test: {
    include: ["test/e2e/**/*.test.ts"],
    globalSetup: ["test/e2e/build.ts"],
    fileParallelism: false,
    // A client rightly drops a server that is silent for three seconds, and a starved machine can cause that.
    retry: 1,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
