// Clients that never retry, so that every failure shows. Not wrk, since each response is matched with its request.

import { Agent } from "node:http";
import { request } from "../lib/request.js";

const SLOW_MS = 300;
const SLOW_EVERY = 101;

function requestOf(n) {
  const slow = n % SLOW_EVERY === 0;
  const query = slow ? `?delay=${SLOW_MS}` : "";
  const kind = `${slow ? "slow " : ""}${n % 2 ? "POST" : "GET"}`;
  if (n % 2 === 0) return { kind, path: `/orders/${n}${query}` };
  const headers = { "content-type": "application/json" };
  return { kind, method: "POST", path: `/orders${query}`, headers, body: JSON.stringify({ n }) };
}

/** Sends until `stop()`, which waits for the last responses. */
export function startLoad(url, clients) {
  const agent = new Agent({ keepAlive: true });
  const counts = Object.fromEntries(
    ["GET", "POST", "slow GET", "slow POST"].map((kind) => [kind, { sent: 0, failed: 0 }]),
  );
  const seen = { counts, failures: [], posted: [], pids: new Set() };
  let next = 0;
  let stopping = false;

  async function send(n) {
    const { kind, ...sent } = requestOf(n);
    counts[kind].sent++;
    if (sent.method === "POST") seen.posted.push(n);
    try {
      const { status, text } = await request(url, { ...sent, agent });
      if (status !== 200) throw new Error(`status ${status}`);
      const order = JSON.parse(text);
      if (order.n !== n) throw new Error(`the response to request ${order.n}`);
      seen.pids.add(order.pid);
    } catch (error) {
      counts[kind].failed++;
      seen.failures.push(`${kind} ${n}: ${error.message}`);
    }
  }

  const running = Array.from({ length: clients }, async () => {
    while (!stopping) await send(next++);
  });
  return {
    async stop() {
      stopping = true;
      await Promise.all(running);
      agent.destroy();
      return seen;
    },
  };
}
