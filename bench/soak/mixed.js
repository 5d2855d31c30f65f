// Many requests, good and bad, must leave the heap flat and one access line each.

import { check } from "../lib/cli.js";
import { fixed, printTable } from "../lib/report.js";
import { Client } from "./client.js";
import { checkHeap, inStages } from "./heap.js";
import { kindOf, kinds } from "./kinds.js";
import { startService } from "./service.js";

const CLIENTS = 50;
/** Over a million requests, keeping a single pointer for each would come to three times this. */
const MAX_GROWTH = 2e6;

async function sendRange(port, from, to) {
  let next = from;
  const work = async (client) => {
    while (next < to) {
      const n = next++;
      const { name, send, status } = kindOf(n);
      const got = await send(client, n);
      check(got === status, `Request ${n} (${name}) got ${got}, not ${status}.`);
    }
    await client.leave();
  };
  await Promise.all(Array.from({ length: CLIENTS }, () => work(new Client(port))));
}

/** Counts the access lines of each request, and checks what they say. */
function tally(requests) {
  const lines = new Uint8Array(requests);
  const counts = { serverErrors: 0 };
  const onLine = (line) => {
    if (line.msg !== "request") {
      check(/on purpose$/.test(line.err?.message), `An unexpected log line: ${JSON.stringify(line)}`);
      counts.serverErrors++;
      return;
    }
    const n = Number(line.request.path.split("/").at(-1));
    const { name, status, aborted } = kindOf(n);
    const right = line.response.aborted === aborted && (aborted || line.response.status === status);
    if (!right) check(false, `Request ${n} (${name}) has a wrong access line: ${JSON.stringify(line)}`);
    lines[n]++;
  };
  return { lines, counts, onLine };
}

function checkLines({ lines, counts }) {
  const totals = new Map(kinds.map((kind) => [kind, { sent: 0, logged: 0 }]));
  lines.forEach((count, n) => {
    const total = totals.get(kindOf(n));
    total.sent++;
    total.logged += count;
  });
  const rows = [...totals].map(([{ name }, { sent, logged }]) => [name, fixed(sent), fixed(logged)]);
  printTable(`${fixed(lines.length)} mixed requests on ${CLIENTS} connections`, ["Kind", "Sent", "Access lines"], rows);
  const odd = lines.findIndex((count) => count !== 1);
  check(odd < 0, `Request ${odd} (${kindOf(odd)?.name}) has ${lines[odd]} access lines.`);
  const serverErrors = [...totals].reduce((sum, [{ status }, { sent }]) => sum + (status === 500 ? sent : 0), 0);
  check(
    counts.serverErrors === serverErrors,
    `${serverErrors} handlers failed, but ${counts.serverErrors} server errors were logged.`,
  );
}

export async function mixed({ requests }) {
  const log = tally(requests);
  const service = await startService(log.onLine);
  const samples = await inStages(service, requests, "requests", (from, to) => sendRange(service.port, from, to));
  await service.stop();
  checkLines(log);
  checkHeap(samples, "requests", MAX_GROWTH);
}
