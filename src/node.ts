// What the library adds under Node.js: files and the server.
export { type Loaded, type LoadOptions, loadScenario } from "./files/load.ts";
