// Runs the benchmarks: every script in this folder whose name ends in `.bench.ts`, or the ones that are named.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { buildSync } from "esbuild";

const ENDING = ".bench.ts";

const known = readdirSync("bench").flatMap((file) => (file.endsWith(ENDING) ? [file.slice(0, -ENDING.length)] : []));
const args = process.argv.slice(2);
const firstFlag = args.findIndex((arg) => arg.startsWith("-"));
const names = firstFlag < 0 ? args : args.slice(0, firstFlag);
const flags = args.slice(names.length);

if (names.some((name) => !known.includes(name)) || (flags.length > 0 && names.length !== 1)) {
  console.error(`Usage: npm run bench -- [NAME…], or one NAME and its flags. The names: ${known.join(", ")}.`);
  console.error("Example: npm run bench -- peers --suites FOLDER");
  process.exit(2);
}

console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0]?.model ?? "unknown processor"}`);
for (const name of names.length > 0 ? names : known) {
  console.log(`\n## ${name}\n`);
  // Compiled first, because tsx names every closure as it is made, which would be timed too.
  const outfile = `bench/.built/${name}.js`;
  buildSync({
    entryPoints: [`bench/${name}${ENDING}`],
    outfile,
    bundle: true,
    packages: "external",
    format: "esm",
    platform: "node",
    banner: { js: 'const require = (await import("node:module")).createRequire(import.meta.url);' },
  });
  const { status } = spawnSync(process.execPath, [outfile, ...flags], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
