import { execSync } from "node:child_process";

/** The tests drive what a user gets, so it is built afresh first. */
export function setup(): void {
  execSync("npm run build", {
    stdio: ["ignore", "ignore", "inherit"],
    env: { ...process.env, NODE_ENV: "production" },
  });
}
