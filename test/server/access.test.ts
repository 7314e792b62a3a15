import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Access, accessFault } from "../../src/server/access.ts";
import { CORRIDOR, get, openSocket, poseAt, post, scratchFolder, startServer, tryServer } from "../support/server.ts";

const token = "steering-0123456789";
const watchToken = "watching-0123456789";

test("the server listens on loopback by default", async () => {
  expect((await startServer()).url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
});

test.each(["0.0.0.0", "::", "", "192.0.2.1", "127.example", "robots.example"])("the host %j needs a token", (host) => {
  expect(accessFault({ host })).toContain("FAIRWAY_TOKEN");
  expect(accessFault({ host, token })).toBeUndefined();
});

test.each([
  [{ token: "short" }, /16/],
  [{ watchToken }, /steering/],
  [{ token, watchToken: token }, /different/],
  [{ allowOrigins: ["fleet.example"] }, /not an origin/],
])("the server does not start with %j", async (options, complaint) => {
  expect((await tryServer(CORRIDOR, options)).error.message).toMatch(complaint);
});

test("a foreign Origin or Host is refused, on the socket and for pages", async () => {
  const server = await startServer(CORRIDOR, { allowOrigins: ["https://fleet.example/"] });
  const { port, origin } = new URL(server.url);
  const foreign = [
    { origin: "https://other.example" },
    { origin: "null" },
    { origin: "http://127.0.0.1:1" },
    { origin: "http://fleet.example" },
    { host: `other.example:${port}`, origin: `http://other.example:${port}` },
    { host: "localhost.other.example" },
    { host: "other.example@localhost" },
    { host: "192.0.2.1" },
  ];
  for (const headers of foreign) {
    await expect(openSocket(server, { headers })).rejects.toThrow("403");
    expect((await get(server, "/metrics", { headers })).status).toBe(403);
  }
  const own = [
    { origin },
    { host: "localhost:9000", origin: "http://localhost:9000" },
    { host: `[::1]:${port}` },
    { origin: "https://fleet.example" },
    { host: "fleet.example", origin: "https://fleet.example" },
  ];
  for (const headers of own) expect((await openSocket(server, { headers })).snapshot.maySteer).toBe(true);
});

test("beyond loopback the server goes by any number and by its own name, but by no other name", () => {
  const access = new Access({ host: "Robots.example", token });
  for (const host of ["192.0.2.1:8080", "[2001:db8::1]", "robots.example"])
    expect(access.foreign({ host })).toBeUndefined();
  expect(access.foreign({ host: "other.example" })?.status).toBe(403);
});

test("one token steers, the other only watches, and no token reaches the log", async () => {
  const server = await startServer(CORRIDOR, { token, watchToken });
  for (const query of ["", "?token=", `?token=${token}x`])
    await expect(openSocket(server, { query })).rejects.toThrow("401");
  await expect(openSocket(server, { query: `?token=${token}`, origin: "https://other.example" })).rejects.toThrow(
    "403",
  );
  const driver = await openSocket(server, { headers: { authorization: `Bearer ${token}` } });
  const watcher = await openSocket(server, { query: `?token=${watchToken}` });
  expect([driver.snapshot.maySteer, watcher.snapshot.maySteer]).toEqual([true, false]);

  for (const message of [post("post"), poseAt(1), { type: "simulate", running: true }]) {
    watcher.send(message);
    expect((await watcher.next("error")).error.message).toContain("watching only");
  }
  watcher.send({ type: "subscribe", dt: 1 });
  await watcher.next("subscribed");
  driver.send(post("post"));
  expect((await watcher.next("change")).revision).toBe(1);
  for (let i = 0; i < 500; i++) watcher.send({ type: "simulate", running: true });
  await watcher.next("error", ({ error }) => error.message.includes("50 messages a second"));
  watcher.send({ type: "subscribe", robots: ["x".repeat(300_000)] });
  expect(await watcher.closed).toBe(1009);

  expect((await get(server, "/metrics")).status).toBe(401);
  expect((await get(server, `/metrics?token=${watchToken}`)).status).toBe(200);
  expect((await get(server, "/healthz")).status).toBe(200);
  expect(server.log.filter((line) => line.startsWith("Refused"))).toHaveLength(4);
  expect(server.log.join()).not.toContain("0123456789");
});

test("the dashboard's files are served, and nothing beside them", async () => {
  const folder = scratchFolder();
  const [pages, outside] = [join(folder, "sim"), join(folder, "outside.txt")];
  mkdirSync(join(pages, "assets"), { recursive: true });
  writeFileSync(join(pages, "index.html"), "<title>Fairway</title>");
  writeFileSync(join(pages, "assets", "a b.js"), "export {}");
  writeFileSync(outside, "private");
  symlinkSync(outside, join(pages, "link.txt"));
  symlinkSync(folder, join(pages, "up"));
  const server = await startServer(CORRIDOR, { parts: { pages } });

  const home = await get(server, "/?token=any");
  expect(home).toMatchObject({ status: 200, body: "<title>Fairway</title>" });
  expect(home.headers["content-security-policy"]).toContain("frame-ancestors 'none'");
  expect((await get(server, "/assets/a%20b.js")).headers["content-type"]).toContain("text/javascript");
  const escapes = ["/../outside.txt", "/%2e%2e/outside.txt", "/..%2foutside.txt", "/..\\outside.txt", `/${outside}`];
  for (const path of [...escapes, "/link.txt", "/up/outside.txt", "/assets", "/%", "/%00", "//"]) {
    expect((await get(server, path)).status, path).toBe(404);
  }
  expect((await get(server, "/", { method: "PUT" })).status).toBe(405);
});

test("without a built dashboard the page says what to do", async () => {
  const server = await startServer(CORRIDOR, { parts: { pages: join(scratchFolder(), "absent") } });
  expect((await get(server, "/")).body).toContain("npm run build");
});
