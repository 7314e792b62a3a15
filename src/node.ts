// What the library adds under Node.js: files and the server.
export { type Loaded, type LoadOptions, loadScenario } from "./files/load.ts";
export { type ServeOptions, type Server, serve } from "./server/serve.ts";
