// What 1,000 routes of distinct shapes cost: the time to start, and the memory once every route has been called.

import { deepStrictEqual, equal } from "node:assert/strict";
import { stop } from "../lib/children.js";
import { check, progress } from "../lib/cli.js";
import { residentBytes } from "../lib/machine.js";
import { fixed, megabytes, printTable } from "../lib/report.js";
import { request } from "../lib/request.js";
import { median, ratioWithQuartiles, rotated, withQuartiles } from "../lib/rounds.js";
import { largeApi, ROUTE_COUNT } from "../servers/shared/large-api.js";
import { launch } from "./servers.js";
import { post } from "./workloads.js";

/** The servers that have this app. */
const ABLE = ["enumux", "nocodegen", "fastify", "base"];

const bodyOf = ({ named }, status = "open") =>
  named({ title: "The printer jams", status, lines: [named({ text: "Page 2", count: 3 })] });

async function call({ url }, route) {
  const body = bodyOf(route);
  const { text } = await request(url, post(route.path, body));
  deepStrictEqual(JSON.parse(text), { id: 1, ...body });
}

async function startOnce(server) {
  const start = performance.now();
  const child = await launch(server, "large");
  await call(child, largeApi[0]);
  const started = performance.now();
  const atStart = residentBytes(child.pid);
  for (const route of largeApi) await call(child, route);
  const seen = { start: started - start, calls: performance.now() - started, atStart, used: residentBytes(child.pid) };

  const last = largeApi.at(-1);
  const { status } = await request(child.url, post(last.path, bodyOf(last, "neither")));
  equal(status, 400, `${server.name} responded to a wrong enum with ${status}.`);
  await stop(child);
  return seen;
}

export async function reportLargeApi(servers, rounds) {
  const entries = servers.filter(({ name }) => ABLE.includes(name)).map((server) => ({ server, runs: [] }));
  check(entries.length > 0, "The large part needs enumux, nocodegen or fastify in --servers, or a --base.");
  // The first start fills the file cache.
  for (const { server } of entries) await stop(await launch(server, "hello"));
  for (let round = 0; round < rounds; round++) {
    for (const { server, runs } of rotated(entries, round)) runs.push(await startOnce(server));
    progress(`large ${round + 1}/${rounds}`);
  }

  const all = ({ runs }, figure) => runs.map((run) => run[figure]);
  const ours = entries.find(({ server }) => server.name === "enumux");
  const oursOver = (entry, figure) =>
    ours && ours !== entry ? ratioWithQuartiles(all(ours, figure), all(entry, figure)) : "";
  const columns = {
    Server: ({ server }) => server.label,
    "Spawn to first response, ms": (entry) => withQuartiles(all(entry, "start"), 0),
    "enumux's time / this": (entry) => oursOver(entry, "start"),
    "One call to each route, ms": (entry) => fixed(median(all(entry, "calls"))),
    "Resident before those calls, MB": (entry) => megabytes(median(all(entry, "atStart")), 1),
    "After them, MB": (entry) => megabytes(median(all(entry, "used")), 1),
    "enumux's memory / this": (entry) => oursOver(entry, "used"),
  };
  printTable(
    `${fixed(ROUTE_COUNT)} routes of distinct shapes: the median of ${rounds} (the middle half)`,
    Object.keys(columns),
    entries.map((entry) => Object.values(columns).map((cell) => cell(entry))),
  );
}
