// Bundles the program, which then starts from one file of bytecode instead of hundreds of sources.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { type BuildOptions, build, type Metafile } from "esbuild";
import manifest from "../package.json" with { type: "json" };

/** One folder below dist, as the server's own is, so that it finds its worker and the dashboard in the same way. */
const FOLDER = "dist/bin";
const LAUNCHER = join(FOLDER, "fairway.js");

/** What most runs need. The rest is loaded on use, from node_modules. */
const BUNDLED = ["commander", "flatbush", "flatqueue", "rxjs", "yaml", "zod"];

const options = {
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20.19",
  supported: { "dynamic-import": false },
  external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter(
    (name) => !BUNDLED.includes(name),
  ),
  // Under Node.js it resolves to its CommonJS build, from which nothing unused can be left out.
  alias: { rxjs: "./node_modules/rxjs/dist/esm/index.js" },
  define: { "import.meta.url": "moduleUrl" },
  // It writes constants into the hot loops. A bundle's are variables, which V8 would read anew each time.
  minifySyntax: true,
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

const PRELUDE = '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;';

const bundles = await Promise.all([
  build({
    ...options,
    entryPoints: ["src/cli/main.ts"],
    outfile: join(FOLDER, "program.js"),
    banner: { js: `(function (require, __filename) { ${PRELUDE}` },
    footer: { js: "})" },
  }),
  build({
    ...options,
    entryPoints: ["src/pool/worker.ts"],
    outfile: join(FOLDER, "worker.js"),
    banner: { js: PRELUDE },
  }),
]);

writeFileSync(join(FOLDER, "package.json"), '{ "type": "commonjs" }\n');
writeFileSync(join(FOLDER, "LICENSES.txt"), licencesOf(bundles.map(({ metafile }) => metafile)));
escapeToAscii(join(FOLDER, "program.js"));
copyFileSync("src/cli/launch.cjs", LAUNCHER);
copyFileSync("src/coverage/clipper.cjs", "dist/coverage/clipper.cjs");
chmodSync(LAUNCHER, 0o755);
keepBytecode();

/** The bundler leaves regular expressions and comments as written. ASCII alone loads in a third of the time. */
function escapeToAscii(file: string): void {
  const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
}

/** V8 compiles a function when it first runs, so the bytecode is taken after a real `plan` and a real `stream`. */
function keepBytecode(): void {
  const run = `
    const [, launcher] = process.argv;
    const { script, keepBytecode } = require(launcher);
    process.on("exit", keepBytecode).once("beforeExit", () => {
      process.argv[2] = "stream";
      script.runInThisContext()(require("node:module").createRequire(launcher), launcher);
    });`;
  const input = ['{"type": "settings.set", "settings": {}}', '{"type": "pose", "x": 2, "y": 2, "heading": 0}'].join(
    "\n",
  );
  execFileSync(process.execPath, ["-e", run, resolve(LAUNCHER), "plan", "scenarios/warehouse.yaml"], { input });
}

function licencesOf(metafiles: readonly Metafile[]): string {
  const paths = metafiles.flatMap(({ inputs }) => Object.keys(inputs));
  const folders = paths.flatMap((path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} is bundled, but has no licence file.`);
    return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
  });
  return ["The files in this folder hold code from these packages.\n", ...notices].join("\n----\n\n");
}
