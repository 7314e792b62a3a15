import { pointsOf } from "./orders.ts";

/** A VDA 5050 vehicle, of 2.1 unless its state says 3.0, that drives when a test says so, and can be made to misbehave. */
export class ScriptedVehicle {
  /** What reached it, in order. */
  readonly orders = [];
  readonly actions = [];
  /** The points that it has driven through, along its edges' trajectories. */
  readonly track = [];
  /** Messages for which this holds are lost, in either direction. */
  loses = (_topic, _message) => false;
  /** Gives the reason for which an order is refused, if it is. */
  refuses = (_order) => undefined;
  /** While true, a cancelOrder stays RUNNING. */
  slowToStop = false;
  /** While true, a cancelOrder fails and the order goes on. */
  failsToCancel = false;
  refusalType = "orderError";
  readonly #send;
  #nodes = [];
  #edges = [];
  #lastNode;
  /** The answers to instant actions, and the states of the order's own. */
  #answers = [];
  #tasks = [];
  /** The types of the order's actions that it has begun, with where it stood. */
  readonly begun = [];
  /** What it answers a factsheetRequest with, if anything. */
  factsheet;
  state;

  constructor(send, [x, y, theta]) {
    this.#send = send;
    this.state = {
      version: "2.1.0",
      ...{ orderId: "", orderUpdateId: 0, lastNodeSequenceId: 0, driving: false, paused: false, errors: [] },
      operatingMode: "AUTOMATIC",
      safetyState: { eStop: "NONE" },
      agvPosition: { x, y, theta, mapId: "hall", positionInitialized: true },
    };
  }

  get cancels() {
    return this.actions.filter(({ actionType }) => actionType === "cancelOrder");
  }

  get position() {
    return [this.state.agvPosition.x, this.state.agvPosition.y];
  }

  /** The points along the released edges that it has still to drive. */
  get releasedPoints() {
    const from = (i) => this.#nodes[i - 1] ?? this.#lastNode;
    return this.#edges.flatMap((edge, i) => (edge.released ? pointsOf(edge, from(i), this.#nodes[i]) : []));
  }

  tell(topic, message) {
    if (!this.loses(topic, message)) this.#send(topic, message);
  }

  report(changes = {}) {
    const { agvPosition, safetyState, ...common } = { ...Object.assign(this.state, changes), nodeStates: this.#nodes };
    if (!common.version.startsWith("3"))
      return this.tell("state", {
        ...common,
        agvPosition,
        safetyState,
        actionStates: [...this.#tasks, ...this.#answers],
      });
    const { positionInitialized: localized, ...place } = agvPosition;
    this.tell("state", {
      ...common,
      ...{ mobileRobotPosition: { ...place, localized }, safetyState: { activeEmergencyStop: safetyState.eStop } },
      ...{ actionStates: this.#tasks, instantActionStates: this.#answers },
    });
  }

  get running() {
    return this.#tasks.filter(({ actionStatus }) => actionStatus === "RUNNING" || actionStatus === "RETRIABLE");
  }

  /** Ends the actions that are running. As the standard has it, it drives on after one that has failed. */
  endActions(actionStatus = "FINISHED", more = {}) {
    for (const task of this.running) Object.assign(task, { actionStatus, ...more });
    this.report();
  }

  receive(topic, message) {
    if (this.loses(topic, message)) return;
    if (topic === "order") this.#takeOrder(message);
    else for (const action of message.actions) this.#takeAction(action);
  }

  /** Drives one released edge, if it has one. */
  advance() {
    if (!this.#edges[0]?.released || this.running.some(({ blockingType }) => blockingType !== "NONE")) return false;
    const [edge, node] = [this.#edges.shift(), this.#nodes.shift()];
    const points = pointsOf(edge, this.#lastNode, node);
    const [[x0, y0], [x1, y1]] = [points[19], points[20]];
    const facing = x0 === x1 && y0 === y1 ? this.state.agvPosition.theta : Math.atan2(y1 - y0, x1 - x0);
    const { x, y, theta = facing + (edge.orientation ?? 0) } = node.nodePosition;
    for (const { actionId, actionType } of node.actions) {
      this.#tasks.find((task) => task.actionId === actionId).actionStatus = "RUNNING";
      this.begun.push([actionType, x, y]);
    }
    const driving = this.#edges[0]?.released === true;
    this.track.push(...points);
    this.#lastNode = node;
    const agvPosition = { ...this.state.agvPosition, x, y, theta };
    const last = { lastNodeId: node.nodeId, lastNodeSequenceId: node.sequenceId };
    this.report({ agvPosition, ...last, driving, velocity: { vx: driving ? 0.1 : 0 } });
    return true;
  }

  /** Forgets the order, as after a cancelOrder or a restart. */
  halt(changes = {}) {
    [this.#nodes, this.#edges] = [[], []];
    this.#answers = this.#answers.map((action) => ({ ...action, actionStatus: "FINISHED" }));
    for (const task of this.#tasks) if (task.actionStatus !== "FINISHED") task.actionStatus = "FAILED";
    this.report({ driving: false, ...changes });
  }

  #takeOrder(order) {
    const { orderId, orderUpdateId, nodes, edges } = order;
    this.orders.push(order);
    const isNew = orderId !== this.state.orderId;
    if (!isNew && orderUpdateId === this.state.orderUpdateId) return;
    const errorDescription = isNew && this.#nodes.length + this.running.length > 0 ? "it is busy" : this.refuses(order);
    if (errorDescription) {
      const errorReferences = [{ referenceKey: "orderId", referenceValue: orderId }];
      return this.report({
        errors: [{ errorType: this.refusalType, errorLevel: "WARNING", errorDescription, errorReferences }],
      });
    }
    if (isNew) [this.#lastNode, this.#tasks] = [nodes[0], []];
    for (const { actions } of nodes.slice(1).filter(({ released }) => released))
      this.#tasks.push(...actions.map((action) => ({ ...action, actionStatus: "WAITING" })));
    this.#nodes = [...this.#nodes.filter(({ released }) => released), ...nodes.slice(1)];
    this.#edges = [...this.#edges.filter(({ released }) => released), ...edges];
    this.report({ orderId, orderUpdateId, errors: [], lastNodeSequenceId: this.#lastNode.sequenceId });
  }

  #takeAction(action) {
    this.actions.push(action);
    const { actionId, actionType } = action;
    if (actionType === "factsheetRequest" && this.factsheet) this.tell("factsheet", this.factsheet);
    if (actionType === "clearInstantActions") this.#answers = [];
    if (actionType !== "cancelOrder") {
      if (this.state.version.startsWith("3")) this.#answers.push({ actionId, actionStatus: "FINISHED" });
      return this.report();
    }
    const busy = this.#nodes.length + this.running.length > 0 && !this.failsToCancel;
    this.#answers = [{ actionId, actionStatus: busy ? "RUNNING" : "FAILED" }];
    this.report();
    if (busy && !this.slowToStop) this.halt();
  }
}
