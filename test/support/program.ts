import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { onTestFinished } from "vitest";

/** The program as a file to spawn. A loader for TypeScript would take seconds in each of its threads. */
export function bundledProgram(): string {
  // From here it finds its dependencies.
  const outdir = mkdtempSync("node_modules/.fairway-");
  onTestFinished(() => rmSync(outdir, { recursive: true }));
  const entryPoints = { main: "src/cli/main.ts", worker: "src/pool/worker.ts" };
  buildSync({ entryPoints, outdir, bundle: true, format: "esm", platform: "node", packages: "external" });
  writeFileSync(join(outdir, "package.json"), '{ "type": "module" }');
  return join(outdir, "main.js");
}
