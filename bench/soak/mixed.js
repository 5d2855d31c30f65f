// Many requests, good and bad, must leave the heap flat and one access line each.

import { check, progress } from "../lib/cli.js";
import { fixed, megabytes, printNote, printTable } from "../lib/report.js";
import { Client } from "./client.js";
import { kindOf, kinds } from "./kinds.js";
import { startService } from "./service.js";

const CLIENTS = 50;
const STAGES = 10;
/** Compiled code fills the heap during the first stages. Growth is counted from the end of this one. */
const WARM_STAGE = 2;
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
  const counts = { faults: 0 };
  const onLine = (line) => {
    if (line.msg !== "request") {
      check(/on purpose$/.test(line.err?.message), `An unexpected log line: ${JSON.stringify(line)}`);
      counts.faults++;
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
  const faults = [...totals].reduce((sum, [{ status }, { sent }]) => sum + (status === 500 ? sent : 0), 0);
  check(counts.faults === faults, `${faults} handlers failed, but ${counts.faults} faults were logged.`);
}

function checkHeap(samples) {
  const rows = samples.map(({ after, heapUsed, external, rss }) => [
    fixed(after),
    megabytes(heapUsed, 2),
    megabytes(external, 2),
    megabytes(rss),
  ]);
  printTable("Memory after garbage collection, MB", ["Requests", "Heap", "Outside the heap", "Resident"], rows);
  const held = samples.slice(WARM_STAGE).map(({ heapUsed, external }) => heapUsed + external);
  const growth = Math.max(...held) - held[0];
  printNote(
    `After the first ${fixed(samples[WARM_STAGE].after)} requests, it grew by at most ${megabytes(growth, 2)} MB.`,
  );
  check(growth <= MAX_GROWTH, `The heap grew by more than ${megabytes(MAX_GROWTH)} MB.`);
}

export async function mixed({ requests }) {
  const log = tally(requests);
  const service = await startService(log.onLine);
  const samples = [{ after: 0, ...(await service.atRest()) }];
  for (let stage = 1; stage <= STAGES; stage++) {
    const after = Math.round((requests * stage) / STAGES);
    await sendRange(Number(new URL(service.url).port), samples.at(-1).after, after);
    samples.push({ after, ...(await service.atRest()) });
    progress(`${fixed(after)} requests: heap ${megabytes(samples.at(-1).heapUsed, 2)} MB`);
  }
  await service.stop();
  checkLines(log);
  checkHeap(samples);
}
