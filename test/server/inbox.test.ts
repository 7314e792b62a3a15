import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { Inbox } from "../../src/server/inbox.ts";

/** Each message takes 8 ms, so three fit in a time slice. */
function slowServer() {
  let now = 0;
  const taken = [];
  const inbox = new Inbox(() => now);
  const client = () => {
    const source = {
      paused: false,
      take(text) {
        taken.push(text);
        now += 8;
      },
      pause: () => (source.paused = true),
      resume: () => (source.paused = false),
      send: (...texts) => texts.map((text) => inbox.receive(source, text)),
    };
    return source;
  };
  return { inbox, taken, client };
}

test("a server that has fallen behind takes its clients in turn, and lets the event loop run between", async () => {
  const { taken, client } = slowServer();
  const [a, b] = [client(), client()];
  a.send("a1", "a2", "a3", "a4", "a5", "a6", "a7");
  b.send("b1", "b2");
  expect([taken.splice(0), a.paused, b.paused]).toEqual([["a1", "a2", "a3"], true, true]);
  await nextTurn();
  expect(taken.splice(0)).toEqual(["a4", "b1", "a5"]);
  await nextTurn();
  expect([taken.splice(0), a.paused, b.paused]).toEqual([["b2", "a6", "a7"], false, false]);
  await nextTurn();
  b.send("b3");
  expect(taken).toEqual(["b3"]);
});

test("a server is behind once messages have waited for a tenth of a second, until none does", async () => {
  const { inbox, client } = slowServer();
  client().send(...Array(20).keys());
  const seen = [];
  for (let turn = 0; turn < 7; turn++, await nextTurn()) seen.push(inbox.isBehind);
  expect(seen).toEqual([false, false, false, false, false, true, false]);
});

test("what a client sent before it left is taken, once", async () => {
  const { inbox, taken, client } = slowServer();
  const a = client();
  a.send("1", "2", "3", "4", "5");
  inbox.flush(a);
  await nextTurn();
  expect(taken).toEqual(["1", "2", "3", "4", "5"]);
});
