// An event stream must wait for a reader that has stalled: neither its events nor its heartbeats may pile up.

import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { check } from "../lib/cli.js";
import { fixed, megabytes, printTable } from "../lib/report.js";
import { open } from "../lib/request.js";
import { heldBytes } from "./heap.js";
import { startService } from "./service.js";

/** Long enough for the kernel's buffers to fill. */
const FILL_SECONDS = 3;
const STALL_SECONDS = 10;
const MAX_GROWTH = 0.5e6;
/** Node's own buffer, and the one event that overfills it. */
const MAX_UNSENT = 100_000;

/** Reads until `count` events have come, each once and in order. */
async function readOn(res, count) {
  let due = 0;
  for await (const line of createInterface(res)) {
    if (!line.startsWith("id:")) continue;
    check(Number(line.slice(3)) === due, `After the stall, "${line}" came in place of event ${due}.`);
    if (++due === count) return;
  }
  check(false, `The stream ended after ${due} events.`);
}

export async function stalled() {
  const lines = [];
  const service = await startService((line) => lines.push(line));
  const res = await open(service.url, { path: "/flood/0", agent: false });
  await sleep(FILL_SECONDS * 1000);
  const first = await service.vitals(true);
  await sleep(STALL_SECONDS * 1000);
  const last = await service.vitals(true);

  const row = (seconds, seen) => [
    `${seconds} s`,
    fixed(seen.flooded),
    fixed(seen.unsent),
    megabytes(heldBytes(seen), 2),
  ];
  printTable(
    "Endless events of 1 kB, with a heartbeat of 5 ms, to a reader that has stalled",
    ["Stalled for", "Events made", "Unsent in the process, bytes", "Heap and buffers, MB"],
    [row(FILL_SECONDS, first), row(FILL_SECONDS + STALL_SECONDS, last)],
  );
  check(last.flooded === first.flooded, "The handler was asked for events while nobody read them.");
  check(last.unsent <= first.unsent && last.unsent < MAX_UNSENT, "The response's buffer grew while nobody read it.");
  check(heldBytes(last) - heldBytes(first) < MAX_GROWTH, `The heap grew by over ${megabytes(MAX_GROWTH, 1)} MB.`);

  await readOn(res, last.flooded * 2);
  res.destroy();
  await service.atRest();
  await service.stop();
  check(lines.length === 1 && lines[0].response.status === 200, `The log is wrong: ${JSON.stringify(lines)}`);
}
