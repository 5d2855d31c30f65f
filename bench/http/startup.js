// The time from spawning a process to its first response, and its memory then.

import { stop } from "../lib/children.js";
import { check } from "../lib/cli.js";
import { residentBytes } from "../lib/machine.js";
import { megabytes, printTable } from "../lib/report.js";
import { request } from "../lib/request.js";
import { median, ratioWithQuartiles, rotated, withQuartiles } from "../lib/rounds.js";
import { launch } from "./servers.js";
import { workloads } from "./workloads.js";

const WITH_PINO = { enumux: "enumux with `logging()`", hono: "Hono's Node server plus pino" };

async function startOnce({ server, app }) {
  const [{ expected, ...sent }] = workloads.hello.requests;
  const start = performance.now();
  const child = await launch(server, app);
  const { text } = await request(child.url, sent);
  const seen = { time: performance.now() - start, resident: residentBytes(child.pid) };
  await stop(child);
  check(text === JSON.stringify(expected), `${server.name} ${app} responded with ${text}`);
  return seen;
}

export async function reportStartup(servers, rounds) {
  const entries = servers.flatMap((server) => [
    { server, app: "hello", label: server.label, runs: [] },
    ...(WITH_PINO[server.name] ? [{ server, app: "hello+pino", label: WITH_PINO[server.name], runs: [] }] : []),
  ]);
  // The first start fills the file cache.
  for (const entry of entries) await startOnce(entry);
  for (let round = 0; round < rounds; round++) {
    for (const entry of rotated(entries, round)) entry.runs.push(await startOnce(entry));
  }
  const times = ({ runs }) => runs.map(({ time }) => time);
  const rows = entries.map((entry) => {
    const hono = entries.find(({ server, app }) => server.name === "hono" && app === entry.app);
    return [
      entry.label,
      withQuartiles(times(entry), 0),
      hono && hono !== entry ? ratioWithQuartiles(times(entry), times(hono)) : "",
      megabytes(median(entry.runs.map(({ resident }) => resident)), 1),
    ];
  });
  const head = ["Server", "Spawn to first response, ms", "Time / Hono's", "Resident then, MB"];
  printTable(`Start-up of a hello server: the median of ${rounds} (the middle half)`, head, rows);
}
