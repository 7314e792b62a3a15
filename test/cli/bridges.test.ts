import { expect, test } from "vitest";
import { credentialsFor } from "../../src/bridges/vda5050/credentials.ts";
import { runCli } from "../support/cli.ts";

test.each([
  [["ros", "--url", "127.0.0.1"], "such as ws://"],
  [["ros", "--url", "ws://127.0.0.1:0", "--waypoints-topic", "/plan"], "/plan is given twice"],
  [["ros", "--url", "ws://127.0.0.1:0", "--pose-topic", "none", "--odom-topic", "none"], "pose must come from"],
  [["ros", "--url", "ws://127.0.0.1:0", "--cmd-vel", "/cmd_vel", "--follow-path", "/follow_path"], "only one of"],
  [["ros", "--url", "ws://127.0.0.1:0", "--cmd-vel", "/cmd_vel", "--odom-topic", "none"], "needs --odom-topic"],
  [["vda5050", "--broker", "mqtt://127.0.0.1:0", "--vehicle", "acme/#"], "manufacturer/serialNumber"],
  [["vda5050", "--broker", "mqtt://me:secret@127.0.0.1:0", "--vehicle", "acme/one"], "FAIRWAY_MQTT_PASSWORD"],
])("a bridge refuses to start as %j", async (argv, words) => {
  const { code, stderr } = await runCli(argv);
  expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
  expect(stderr).not.toContain("secret");
});

test.each([
  [{ FAIRWAY_MQTT_PASSWORD: "secret" }, "needs FAIRWAY_MQTT_USERNAME"],
  [{ FAIRWAY_MQTT_PASSWORD_FILE: "secret" }, "cannot be read"],
  [{ FAIRWAY_MQTT_CERT_FILE: "LICENSE" }, "go together"],
  [{ FAIRWAY_MQTT_CA_FILE: "LICENSE" }, "without TLS"],
])("credentials that cannot work are refused, and not repeated: %j", (environment, words) => {
  const { message } = credentialsFor(new URL("mqtt://127.0.0.1:0"), environment).error;
  expect(message).toContain(words);
  expect(message).not.toContain("secret");
});
