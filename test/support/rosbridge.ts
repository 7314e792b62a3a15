// A strict stand-in for rosbridge. Like the real one it answers no fault: it drops the message and notes why.
import { once } from "node:events";
import messages from "@foxglove/rosmsg-msgs-common";
import { WebSocketServer } from "ws";

const KEYS = {
  advertise: ["type", "latch", "queue_size"],
  unadvertise: [],
  subscribe: ["type", "throttle_rate", "queue_length", "compression"],
  unsubscribe: [],
  publish: ["msg", "latch"],
  send_action_goal: ["action", "action_type", "args", "feedback"],
  cancel_action_goal: ["action"],
};

export class RosbridgeStandIn {
  readonly faults = [];
  /** Every operation that came, in order. */
  readonly operations = [];
  /** A map longer than this is sent in fragments, as rosbridge counts them. roslib cannot join those. */
  fragmentSize = Infinity;
  /** FollowPath servers by name: `{start(path, {feedback, finish}), cancel()}`. */
  readonly actions = new Map();
  /** Without `send_action_goals_in_new_thread`, a connection is not read while a goal of its own runs. */
  blocksOnGoals = false;
  readonly #goals = new Map();
  readonly #isRos1;
  readonly #types;
  readonly #topics = new Map();
  #server;

  constructor(dialect: "ros1" | "ros2humble" | "ros2jazzy") {
    this.#isRos1 = dialect === "ros1";
    this.#types = messages[dialect];
  }

  /** Gives the URL. */
  async listen(port = 0) {
    this.#server = new WebSocketServer({ host: "127.0.0.1", port });
    this.#server.on("connection", (socket) => {
      socket.on("message", (data) => this.#take(socket, String(data)));
      socket.on("close", () => this.#forget(socket));
    });
    await once(this.#server, "listening");
    return `ws://127.0.0.1:${this.#server.address().port}`;
  }

  /** Cuts off the clients that publish this topic. */
  dropPublishersOf(name) {
    for (const socket of this.#topics.get(name).publishers.keys()) socket.terminate();
  }

  /** Sends a topic's subscribers this text as it is. */
  broadcast(text, name) {
    for (const socket of this.#topics.get(name).subscribers.keys()) socket.send(text);
  }

  close() {
    for (const socket of this.#server.clients) socket.terminate();
    return new Promise((resolve) => this.#server.close(resolve));
  }

  #forget(socket) {
    for (const { publishers, subscribers } of this.#topics.values()) {
      publishers.delete(socket);
      subscribers.delete(socket);
    }
  }

  #take(socket, text) {
    try {
      const operation = JSON.parse(text);
      if (this.blocksOnGoals && this.#goals.has(socket)) return;
      const { op, id, topic, ...rest } = operation;
      this.operations.push(operation);
      const stranger = Object.keys(rest).find((key) => !KEYS[op].includes(key));
      if (stranger) throw new Error(`${op} has no ${stranger}`);
      if (op.endsWith("_goal")) return this.#act(op, id, socket, rest);
      if (!this.#topics.has(topic))
        this.#topics.set(topic, { name: topic, publishers: new Map(), subscribers: new Map() });
      this.#operate(op, this.#topics.get(topic), socket, rest);
    } catch (error) {
      this.faults.push(error.message);
    }
  }

  #act(op, id, socket, { action, action_type, args, feedback }) {
    if (this.#isRos1) throw new Error(`There is no ${op} in ROS 1`);
    const server = this.actions.get(action);
    if (op === "cancel_action_goal") return this.#goals.get(socket) === id && server.cancel();
    if (action_type !== "nav2_msgs/action/FollowPath" || Object.keys(args).join() !== "path")
      throw new Error("Not a FollowPath");
    const path = this.#complete({ type: "nav_msgs/Path", isComplex: true, name: "path" }, args.path);
    const answer = (fields) => socket.send(JSON.stringify({ id, action, ...fields }));
    if (!server) return answer({ op: "action_result", values: "No action server available", status: 0, result: false });
    this.#goals.set(socket, id);
    server.start(path, {
      feedback: () => feedback && answer({ op: "action_feedback", values: {} }),
      finish: (status, values = {}) =>
        this.#goals.delete(socket) && answer({ op: "action_result", values, status, result: true }),
    });
  }

  #operate(op, topic, socket, { type, latch, msg }) {
    if (op === "advertise" || op === "subscribe") this.#settleType(topic, type);
    if (op === "advertise") topic.publishers.set(socket, { latch });
    if (op === "unadvertise") topic.publishers.delete(socket);
    if (op === "unsubscribe") topic.subscribers.delete(socket);
    if (op === "subscribe") {
      // ROS 2 fixes a subscription's durability from the publishers alive now, so a latched map can be missed for good.
      topic.subscribers.set(socket, { deaf: !this.#isRos1 && topic.name === "/map" && topic.publishers.size === 0 });
      for (const { held } of topic.publishers.values()) if (held) this.#send(socket, topic.name, held);
    }
    if (op !== "publish") return;
    const publisher = topic.publishers.get(socket);
    if (!publisher) throw new Error(`${topic.name} is not advertised`);
    const whole = this.#complete({ type: topic.type, isComplex: true, name: topic.name }, msg);
    if (publisher.latch) publisher.held = whole;
    for (const [subscriber, { deaf }] of topic.subscribers) if (!deaf) this.#send(subscriber, topic.name, whole);
  }

  #settleType(topic, given) {
    const type = this.#isRos1 ? given : given?.replace("/msg/", "/");
    if (!this.#types[type] || (topic.type ?? type) !== type) throw new Error(`${topic.name} cannot be ${given}`);
    topic.type = type;
  }

  /** Checks a value against its field, and fills in what is missing. */
  #complete(field, value) {
    const { type, name, isArray, isComplex, arrayLength = 0 } = field;
    if (isArray) {
      const items = value ?? Array.from({ length: arrayLength });
      return items.map((item) => this.#complete({ ...field, isArray: false }, item));
    }
    if (!isComplex && type !== "time") {
      const usual = field.defaultValue ?? { string: "", bool: false }[type] ?? 0;
      const fits = typeof value === typeof usual && (!type.includes("int") || Number.isInteger(value));
      // In the place of NaN and the infinities, which a real publisher does not send as JSON.
      if (value === null && name === "ranges") return null;
      if (value !== undefined && !fits) throw new Error(`${name} cannot be ${value}`);
      return value ?? usual;
    }
    const timeKeys = this.#isRos1 ? ["secs", "nsecs"] : ["sec", "nanosec"];
    const fields =
      type === "time" ? timeKeys.map((key) => ({ name: key, type: "uint32" })) : this.#types[type].definitions;
    const stranger = Object.keys(value ?? {}).find((key) => !fields.some((inner) => inner.name === key));
    if (stranger) throw new Error(`${type} has no field ${stranger}`);
    return Object.fromEntries(fields.map((inner) => [inner.name, this.#complete(inner, value?.[inner.name])]));
  }

  #send(socket, topic, msg) {
    const text = JSON.stringify({ op: "publish", topic, msg });
    if (text.length <= this.fragmentSize || topic !== "/map") return socket.send(text);
    const total = (text.length - 1) / this.fragmentSize + 1;
    for (let num = 0; num * this.fragmentSize < text.length; num++) {
      const data = text.slice(num * this.fragmentSize, (num + 1) * this.fragmentSize);
      socket.send(JSON.stringify({ op: "fragment", id: 0, data, num, total }));
    }
  }
}
