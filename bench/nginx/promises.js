// What the comments in the example's configuration promise, besides restarts.

import { once } from "node:events";
import { Agent } from "node:http";
import { check } from "../lib/cli.js";
import { open, request } from "../lib/request.js";

/** On loopback, yet not the proxy's address. Only Linux has such addresses without set-up. */
const CLIENT = process.platform === "linux" ? "127.0.0.2" : undefined;
const REQUESTS = 20;

async function checkForwarding(url) {
  const headers = CLIENT && { "x-forwarded-for": "203.0.113.9" };
  const agent = new Agent({ keepAlive: true, localAddress: CLIENT });
  const connections = new Set();
  for (let i = 0; i < REQUESTS; i++) {
    const { ip, connection } = JSON.parse((await request(url, { path: "/client", headers, agent })).text);
    check(!CLIENT || ip === CLIENT, `The client is ${CLIENT}, but c.ip is ${ip}.`);
    connections.add(connection);
  }
  agent.destroy();
  check(
    connections.size === 2,
    `${REQUESTS} requests used ${connections.size} upstream connections, not one a process.`,
  );
}

/** The stream never ends, so its first event arrives only if nginx does not hold it back. */
async function checkEvents(url) {
  const first = await open(url, { path: "/events", agent: false, signal: AbortSignal.timeout(5000) })
    .then((res) => once(res, "data").finally(() => res.destroy()))
    .catch((error) => error.message);
  check(`${first}` === "data: first\n\n", `A server-sent event did not come through: ${first}`);
}

export async function checkPromises(url) {
  await checkForwarding(url);
  await checkEvents(url);
}
