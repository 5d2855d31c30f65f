// A large streamed response must wait for its reader, not pile up in memory.

import { setTimeout as sleep } from "node:timers/promises";
import { check } from "../lib/cli.js";
import { fixed, megabytes, printTable } from "../lib/report.js";
import { open } from "../lib/request.js";
import { startService } from "./service.js";

const MAX_RESIDENT = 150e6;
/** A small part of what the server can make. */
const BYTES_A_SECOND = 50e6;
/** Long enough for a server with no backpressure to go far past the limit. */
const STALL_MS = 2000;

export async function stream(flags) {
  const size = flags.megabytes * 1e6;
  const lines = [];
  const service = await startService((line) => lines.push(line));
  const before = await service.atRest();

  const res = await open(service.url, { path: `/bytes/${size}/0`, agent: false });
  await sleep(STALL_MS);
  const start = performance.now();
  let received = 0;
  for await (const chunk of res) {
    received += chunk.length;
    const ahead = (received / BYTES_A_SECOND) * 1000 - (performance.now() - start);
    if (ahead > 10) await sleep(ahead);
  }
  const seconds = (performance.now() - start) / 1000;
  const { peak } = await service.atRest();
  await service.stop();

  printTable(
    `A streamed response to a reader that stalls for ${STALL_MS / 1000} s, then reads slowly`,
    ["Received, MB", "Read at, MB/s", "Resident before, MB", "At the peak, MB"],
    [[megabytes(received), megabytes(received / seconds), megabytes(before.rss), megabytes(peak)]],
  );
  check(received === size, `The reader got ${fixed(received)} bytes of ${fixed(size)}.`);
  check(lines.length === 1 && lines[0].response.size === size, `The log is wrong: ${JSON.stringify(lines)}`);
  check(peak > 0 && peak < MAX_RESIDENT, `Resident memory passed ${megabytes(MAX_RESIDENT)} MB.`);
}
