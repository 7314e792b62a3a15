// The virtual vehicle of vda-5050-lib, as acme/agv1, standing at (1, 1).
// Usage: npx tsx examples/vda5050-vehicle.ts [mqtt://127.0.0.1:1883]
import { AgvController, VirtualAgvAdapter } from "vda-5050-lib";

const brokerUrl = process.argv[2] ?? "mqtt://127.0.0.1:1883";
const vehicle = new AgvController(
  { manufacturer: "acme", serialNumber: "agv1" },
  { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl } },
  { agvAdapterType: VirtualAgvAdapter, publishVisualizationInterval: 100 },
  { initialPosition: { mapId: "hall", x: 1, y: 1, theta: 0, lastNodeId: "" }, vehicleSpeed: 1, tickRate: 20 },
);
await vehicle.start();
console.log(`acme/agv1 is online at ${brokerUrl}`);
