// The built `fairway` program, driven from outside as a user would.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import manifest from "../../package.json" with { type: "json" };
import type { Reply } from "../../src/model/message.ts";
import type { PlanResult } from "../../src/model/plan.ts";

export const PROGRAM = manifest.bin.fairway;

/** Writes a scenario to a file that is removed when the benchmark ends. */
export function scenarioFile(scenario: object): string {
  const folder = mkdtempSync(join(tmpdir(), "fairway-bench-"));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  const file = join(folder, "scenario.json");
  writeFileSync(file, JSON.stringify(scenario));
  return file;
}

export interface Stream {
  /** The plan that answers a message, and the time of the round trip through the pipe. */
  ask(message: object): Promise<{ plan: PlanResult; ms: number }>;
  close(): void;
}

export function openStream(file: string, program = PROGRAM): Stream {
  const child = spawn(process.execPath, [program, "stream", file], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async ask(message) {
      const start = performance.now();
      child.stdin.write(`${JSON.stringify(message)}\n`);
      const line = await lines.next();
      const ms = performance.now() - start;
      if (line.done) throw new Error("fairway stream ended early.");
      const reply: Reply = JSON.parse(line.value);
      if (reply.type !== "plan") throw new Error(`fairway stream answered ${line.value}`);
      return { plan: reply.plan, ms };
    },
    close: () => child.stdin.end(),
  };
}
