// Fails if an import runs against the order of the layers, or brings Node.js into code that a browser runs.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";

/** The folders of `src`, bottom first. Each imports only from those before it. */
const LAYERS = [
  "geometry",
  "model",
  "world",
  "timing",
  "verify",
  "sensing",
  "curves",
  "search",
  "smooth",
  "fit",
  "plan",
  "coverage",
  "traffic",
  "replan",
  "control",
  "stream",
  "simulator",
  "formats",
  "check",
  "client",
  "files",
  "pool",
  "server",
  "bridges",
  "cli",
];

/** This layer and those after it need Node.js. */
const FIRST_ON_NODE = LAYERS.indexOf("files");

/** The dashboard and the library's entry stand on the last layer that runs in a browser. */
function layerOf(file: string): number {
  const [root, folder] = file.split(sep);
  if (root === "sim" || folder === "index.ts") return FIRST_ON_NODE - 0.5;
  if (root !== "src") return Infinity;
  return folder === "node.ts" ? LAYERS.length : LAYERS.indexOf(folder);
}

function faultsOf(file: string): string[] {
  const layer = layerOf(file);
  if (layer < 0) return [`${file} is in no layer. Add its folder to scripts/check-layers.ts.`];
  const imports = readFileSync(file, "utf8").matchAll(/(?:from |import\(?\s*)"((?:\.|node:)[^"]+)"/g);
  return [...imports]
    .map(([, name]) => name)
    .filter((name) => !name.endsWith("/package.json"))
    .filter((name) => (name.startsWith("node:") ? FIRST_ON_NODE : layerOf(join(dirname(file), name))) > layer)
    .map((name) => `${file} may not import ${name}.`);
}

const sources = ["src", "sim"]
  .flatMap((root) => readdirSync(root, { recursive: true, encoding: "utf8" }).map((name) => join(root, name)))
  .filter((file) => /\.tsx?$/.test(file) && !file.includes("node_modules"));

const faults = sources.flatMap(faultsOf);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
