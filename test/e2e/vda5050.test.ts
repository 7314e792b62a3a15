// The built bridge, a real Mosquitto, and the virtual vehicle of vda-5050-lib.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { userInfo } from "node:os";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { AgvController, VirtualAgvAdapter } from "vda-5050-lib";
import { expect, onTestFinished, test } from "vitest";
import {
  factsheetFault,
  leastGap,
  pointsOf,
  releasedPoints,
  stitchingFaults,
  strictFactsheet,
} from "../support/orders.ts";
import { post, scratchFolder } from "../support/server.ts";
import { until } from "../support/until.ts";
import { ScriptedVehicle } from "../support/vehicle.ts";
import { freePort, launch, launchBridge } from "./programs.ts";

const HALL = JSON.parse(readFileSync("examples/hall.json", "utf8"));

/** An obstacle right on the order's path, far ahead of the vehicle. */
function palletOn({ nodes, edges }) {
  const points = edges.flatMap((edge, i) => pointsOf(edge, nodes[i], nodes[i + 1]));
  return post("pallet", ...points.find(([x]) => x > 9));
}

async function startBroker(port, settings = ["allow_anonymous true"]) {
  const file = join(scratchFolder(), "mosquitto.conf");
  writeFileSync(file, [`user ${userInfo().username}`, `listener ${port} 127.0.0.1`, ...settings, ""].join("\n"));
  const broker = launch("mosquitto", ["-c", file]);
  await broker.says("running");
  return broker;
}

/** It keeps all that it is sent, and holds each message to the library's own validation. */
async function startVehicle(brokerUrl, serialNumber = "agv1", [x, y, theta] = [1, 1, 0]) {
  const vehicle = new AgvController(
    { manufacturer: "acme", serialNumber },
    { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl, reconnectPeriod: 200 } },
    { agvAdapterType: VirtualAgvAdapter, publishVisualizationInterval: 100 },
    { initialPosition: { mapId: "hall", x, y, theta, lastNodeId: "" }, tickRate: 50, timeLapse: 2 },
  );
  const [orders, actions] = [[], []];
  await vehicle.start();
  await vehicle.subscribe("order", (order) => orders.push(structuredClone(order)));
  await vehicle.subscribe("instantActions", (message) => actions.push(message));
  onTestFinished(() => vehicle.stop());
  return {
    orders,
    cancels: () => actions.filter(({ actions: [{ actionType }] }) => actionType === "cancelOrder"),
    position: () => vehicle.currentState.agvPosition,
    loads: () => vehicle.currentState.loads ?? [],
    validate() {
      for (const order of orders) vehicle.validateTopicObject("order", order, "2.0.0");
      for (const message of actions) vehicle.validateTopicObject("instantActions", message, "2.0.0");
      expect(stitchingFaults(orders)).toEqual([]);
    },
  };
}

async function setUp(...flags) {
  const port = await freePort();
  const broker = await startBroker(port);
  const url = `mqtt://127.0.0.1:${port}`;
  const vehicle = await startVehicle(url);
  const bridge = await launchBridge([
    "vda5050",
    "examples/hall.json",
    "--broker",
    url,
    "--vehicle",
    "acme/agv1",
    ...flags,
  ]);
  const arrives = (x, y) =>
    until(() => {
      const [here, { plan, progress }] = [vehicle.position(), bridge.robot()];
      return Math.hypot(here.x - x, here.y - y) < 1e-6 && (progress?.arrived || plan.waypoints?.length === 0);
    });
  return { port, broker, vehicle, bridge, arrives };
}

test("the vehicle reaches its goal round an obstacle that appears, and another after the broker restarts", async () => {
  const { port, broker, vehicle, bridge, arrives } = await setUp();
  await until(() => vehicle.position().x > 2);
  await bridge.client.send(palletOn(vehicle.orders[0]));
  const { scenario } = bridge.client.state;
  await arrives(11, 7);
  expect(leastGap(vehicle.orders.flatMap(releasedPoints), scenario)).toBeGreaterThanOrEqual(0.1);
  expect(vehicle.orders.some(({ edges }) => edges.some((edge) => edge.trajectory))).toBe(true);

  await bridge.client.send({ type: "waypoints.set", waypoints: [[1, 6]] });
  await until(() => vehicle.position().x < 10);
  await broker.stop("SIGKILL");
  await bridge.says("No connection to the broker");
  expect(vehicle.position().x).toBeGreaterThan(1);
  await startBroker(port);
  await arrives(1, 6);
  vehicle.validate();
  expect(bridge.printed).not.toContain("refused the order");
  expect(await bridge.stop()).toBe(0);
});

test("a blocked base is cancelled, and straight edges lead round what blocked it", async () => {
  const { vehicle, bridge, arrives } = await setUp("--straight", "--base", "30");
  await until(() => vehicle.orders.length > 0);
  await bridge.client.send(palletOn(vehicle.orders[0]));
  await arrives(11, 7);
  const last = vehicle.orders.at(-1);
  expect(vehicle.cancels()).not.toEqual([]);
  expect(last.orderId).not.toBe(vehicle.orders[0].orderId);
  expect(last.edges.filter((edge) => edge.trajectory)).toEqual([]);
  expect(
    leastGap(releasedPoints(last), { ...HALL, obstacles: bridge.client.state.scenario.obstacles }),
  ).toBeGreaterThanOrEqual(0.1);
  vehicle.validate();
});

test("the vehicle picks a load up where it stands and drops it on the way, and leaves neither place before", async () => {
  const { vehicle, bridge, arrives } = await setUp();
  await arrives(11, 7);
  const actionParameters = [
    { key: "stationType", value: "floor" },
    { key: "loadType", value: "EPAL" },
  ];
  const [pick, drop] = ["pick", "drop"].map((actionType) => [{ actionType, actionParameters }]);
  await bridge.client.send({
    type: "waypoints.set",
    waypoints: [{ x: 11, y: 7, actions: pick }, { x: 9, y: 7, actions: drop }, [7, 7]],
  });
  await until(() => vehicle.position().x < 10.9);
  expect(vehicle.loads()).toHaveLength(1);
  await until(() => vehicle.position().x < 8.9);
  expect(vehicle.loads()).toEqual([]);
  await arrives(7, 7);
  vehicle.validate();
  expect(bridge.printed).not.toMatch(/refused|failed|missing/);
});

test("a strict vehicle finishes an order with an action, and the dashboard's client sees it do so", async () => {
  const port = await freePort();
  await startBroker(port);
  const [url, root] = [`mqtt://127.0.0.1:${port}`, "uagv/v2/acme/agv1/"];
  const mqtt = await connectAsync(url);
  onTestFinished(() => mqtt.endAsync(true));
  const vehicle = new ScriptedVehicle((name, message) => mqtt.publish(root + name, JSON.stringify(message)), [1, 1, 0]);
  vehicle.factsheet = strictFactsheet("edges.trajectory", "nodes.nodePosition.theta");
  vehicle.refuses = (order) => factsheetFault(order, vehicle.factsheet);
  mqtt.on("message", (topic, payload) => vehicle.receive(topic.slice(root.length), JSON.parse(String(payload))));
  await mqtt.subscribeAsync([`${root}order`, `${root}instantActions`]);
  const file = join(scratchFolder(), "hall.json");
  writeFileSync(file, JSON.stringify({ ...HALL, waypoints: [{ x: 11, y: 7, actions: ["pick"] }, [9, 7]] }));
  const bridge = await launchBridge(["vda5050", file, "--broker", url, "--vehicle", "acme/agv1"]);
  const stateOf = (name) => bridge.client.state.bridges?.get(name)?.state;
  await until(() => !vehicle.advance() && stateOf("acme/agv1") === "acting");
  expect([vehicle.begun, vehicle.releasedPoints, stateOf("VDA 5050")]).toEqual([[["pick", 11, 7]], [], "connected"]);
  vehicle.endActions();
  await until(() => !vehicle.advance() && vehicle.position[0] === 9 && stateOf("acme/agv1") === "idle");
  expect([vehicle.orders.map(vehicle.refuses).filter(Boolean), stitchingFaults(vehicle.orders)]).toEqual([[], []]);
  expect(leastGap(vehicle.track, HALL)).toBeGreaterThanOrEqual(0.1);
});

test("three vehicles that would meet in the middle cross with --traffic, and never touch", async () => {
  const port = await freePort();
  await startBroker(port);
  const url = `mqtt://127.0.0.1:${port}`;
  const robot = { radius: 0.4, margin: 0.1, maxSpeed: 0.8 };
  const ids = ["a", "b", "c"];
  const starts = [0, 2.1, -2.1].map((way) => [-4 * Math.cos(way), -4 * Math.sin(way), way]);
  const file = join(scratchFolder(), "crossing.json");
  writeFileSync(file, JSON.stringify({ robots: ids.map((id) => ({ id, robot })) }));
  const vehicles = await Promise.all(ids.map((id, i) => startVehicle(url, id, starts[i])));
  const named = ids.flatMap((id) => ["--vehicle", `acme/${id}`]);
  // This vehicle drives straight from node to node.
  const bridge = await launchBridge(["vda5050", file, "--broker", url, "--traffic", "--straight", ...named]);
  await until(() => ids.every((id) => bridge.client.state.robots.get(id).pose));
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  let nearest = Infinity;
  const watch = setInterval(() => {
    const [a, b, c] = vehicles.map((vehicle) => vehicle.position());
    nearest = Math.min(nearest, apart(a, b), apart(b, c), apart(c, a));
  }, 10);
  onTestFinished(() => clearInterval(watch));
  const goals = starts.map(([x, y]) => ({ x: -x, y: -y }));
  for (const [i, robotId] of ids.entries())
    void bridge.client.send({ type: "waypoints.set", robotId, waypoints: [goals[i]] });
  await until(() => vehicles.every((vehicle, i) => apart(vehicle.position(), goals[i]) < 1e-6));
  expect(nearest).toBeGreaterThan(2 * robot.radius);
  for (const vehicle of vehicles) vehicle.validate();
  expect(bridge.printed).not.toContain("refused");
});

test("a password and TLS come from the environment and from files, and no secret is logged", async () => {
  const folder = scratchFolder();
  const [key, cert, users, password] = ["key.pem", "cert.pem", "users", "password"].map((name) => join(folder, name));
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync("openssl", ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", cert, ...subject], {
    stdio: "ignore",
  });
  execFileSync("mosquitto_passwd", ["-b", "-c", users, "master", "right-secret"]);
  writeFileSync(password, "right-secret\n");
  const port = await freePort();
  await startBroker(port, [
    `password_file ${users}`,
    `cafile ${cert}`,
    `certfile ${cert}`,
    `keyfile ${key}`,
    "require_certificate true",
  ]);
  const user = { FAIRWAY_MQTT_USERNAME: "master", FAIRWAY_MQTT_CERT_FILE: cert, FAIRWAY_MQTT_KEY_FILE: key };
  const attempts = [
    [{ FAIRWAY_MQTT_CA_FILE: cert, FAIRWAY_MQTT_PASSWORD_FILE: password }, "Connected to the broker"],
    [{ FAIRWAY_MQTT_CA_FILE: cert, FAIRWAY_MQTT_PASSWORD: "wrong-secret" }, "Not authorized"],
    [{ FAIRWAY_MQTT_PASSWORD_FILE: password }, "self-signed certificate"],
  ];
  for (const [env, words] of attempts) {
    const bridge = await launchBridge(["vda5050", "--broker", `mqtts://127.0.0.1:${port}`, "--vehicle", "acme/agv1"], {
      ...user,
      ...env,
    });
    await bridge.says(words);
    expect(await bridge.stop()).toBe(0);
    expect(bridge.printed).not.toMatch(/secret|PRIVATE/);
  }
});
