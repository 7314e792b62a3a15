// The VDA 5050 bridge on a real server, with scripted vehicles and no broker.
import { expect, onTestFinished } from "vitest";
import { Fleet } from "../../src/bridges/vda5050/fleet.ts";
import { stitchingFaults } from "./orders.ts";
import { post, startServer } from "./server.ts";
import { until } from "./until.ts";
import { ScriptedVehicle } from "./vehicle.ts";

export const ROBOT = { radius: 0.2, margin: 0.1 };
export const HALL = { robot: ROBOT, waypoints: [{ id: "goal", x: 10, y: 0 }] };
export const WITH_POST = { ...HALL, obstacles: [post("post").obstacle] };

export async function setUp(
  scenario = HALL,
  { starts = { default: [0, 0, 0] }, prepare = (_vehicle) => {}, ...options } = {},
) {
  const server = await startServer(scenario);
  const client = server.connect();
  await client.ready();
  const [log, vehicles] = [[], {}];
  const link = {
    connected: true,
    publish: (topic, text) =>
      setImmediate(() => vehicles[topic.split("/")[3]].receive(topic.split("/")[4], JSON.parse(text))),
  };
  const names = Object.keys(starts).map((id) => ({ manufacturer: "acme", serialNumber: id, robotId: id }));
  const start = () =>
    new Fleet(client, link, {
      vehicles: names,
      prefix: "uagv/v2",
      ask: server.ask,
      retryMs: 40,
      log: (line) => log.push(line),
      ...options,
    });
  let fleet = start();
  /** A new bridge, with a planner that remembers its progress as it does from a recording. */
  const restart = () => {
    fleet.close();
    fleet = start();
  };
  for (const [id, place] of Object.entries(starts)) {
    const send = (name, message) =>
      fleet.receive(`uagv/v2/acme/${id}/${name}`, Buffer.from(JSON.stringify(message)), false);
    vehicles[id] = new ScriptedVehicle(send, place);
    prepare(vehicles[id]);
    vehicles[id].report();
  }
  onTestFinished(() => {
    fleet.close();
    for (const { orders } of Object.values(vehicles)) expect(stitchingFaults(orders)).toEqual([]);
  });
  const drive = (done, id = "default") => until(() => done() || (vehicles[id].advance() && false));
  const arrive = (id = "default") =>
    drive(() => {
      const { plan, progress, pose } = client.state.robots.get(id);
      return pose && (progress?.arrived || plan?.waypoints?.length === 0);
    }, id);
  const logged = (words) => until(() => log.some((line) => line.includes(words)));
  const status = () => client.state.bridges?.get("acme/default");
  /** Lets the bridge go through many of its rounds. */
  const linger = () => new Promise((resolve) => setTimeout(resolve, 300));
  return {
    restart,
    status,
    linger,
    server,
    client,
    fleet,
    link,
    vehicles,
    vehicle: vehicles.default,
    drive,
    arrive,
    logged,
  };
}

export const orderIds = ({ orders }) => [...new Set(orders.map(({ orderId }) => orderId))];
