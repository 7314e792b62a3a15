// The socket client alone, for a controller or a page that plans nothing itself.
export { type Answer, type Client, type ClientEvent, type ClientOptions, connect } from "./client.ts";
export type { Mirror, RobotMirror } from "./mirror.ts";
export type { Change, ClientMessage, ServerMessage, Snapshot, Subscription } from "./protocol.ts";
