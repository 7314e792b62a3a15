// Bundles the program, which then starts from a few files instead of hundreds.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Metafile } from "esbuild";
import manifest from "../package.json" with { type: "json" };

/** One folder below dist, as the server's own is: it finds its worker beside it and the dashboard in ../sim. */
const FOLDER = "dist/bin";

/** What every run needs. The rest is loaded on use, from node_modules. */
const BUNDLED = ["commander", "flatbush", "flatqueue", "zod"];

const { metafile } = await build({
  entryPoints: {
    fairway: "src/cli/main.ts",
    ...(existsSync("src/server/worker.ts") && { worker: "src/server/worker.ts" }),
  },
  outdir: FOLDER,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20.19",
  external: ["mqtt", ...Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name))],
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
  metafile: true,
  logLevel: "warning",
});

writeFileSync(join(FOLDER, "LICENSES.txt"), licencesOf(metafile));

function licencesOf({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled, but has no licence file.`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
  return ["The files in this folder hold code from these packages.\n", ...notices].join("\n----\n\n");
}
