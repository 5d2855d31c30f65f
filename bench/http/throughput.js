// Times one workload on several servers.

import { resolve } from "node:path";
import { stop } from "../lib/children.js";
import { progress } from "../lib/cli.js";
import { residentBytes } from "../lib/machine.js";
import { fixed } from "../lib/report.js";
import { request } from "../lib/request.js";
import { rotated } from "../lib/rounds.js";
import { launch } from "./servers.js";
import { workloads } from "./workloads.js";

const LATENCY_ROUNDS = 3;

/** Gives, by server, `rates`, `busy` and `p99` for each round, and resident bytes when `idle` and when `loaded`. */
export async function measure(name, load, { servers, rounds, seconds, warmup, fresh, profile, parts }) {
  const workload = workloads[name];
  const results = Object.fromEntries(servers.map((server) => [server, { rates: [], busy: [], p99: [] }]));
  const children = {};

  // Between its turns a server is suspended. Otherwise V8 would take the quiet for a chance to collect garbage, on
  // the core where another server is being timed.
  async function turn(server, options) {
    const child = children[server];
    child.kill("SIGCONT");
    const seen = await load(child, workload, options);
    // wrk leaves requests behind, and this one is answered after them.
    await request(child.url, { ...workload.requests[0], agent: false });
    const resident = residentBytes(child.pid);
    child.kill("SIGSTOP");
    return { ...seen, resident };
  }

  async function restart(server) {
    if (children[server]) await stop(children[server]);
    const file = `--cpu-prof-name=${server}-${name}.cpuprofile`;
    const nodeFlags = profile ? ["--cpu-prof", `--cpu-prof-dir=${resolve(profile)}`, file] : [];
    children[server] = await launch(server, workload.app, { nodeFlags });
    results[server].idle = residentBytes(children[server].pid);
    await turn(server, { seconds: warmup, exact: true });
  }

  for (const server of servers) await restart(server);
  for (let round = 0; round < (parts.includes("throughput") ? rounds : 0); round++) {
    for (const server of rotated(servers, round)) {
      if (fresh && round > 0) await restart(server);
      const { rate, busy, resident } = await turn(server, { seconds });
      results[server].rates.push(rate);
      results[server].busy.push(busy);
      results[server].loaded = resident;
    }
    const rates = servers.map((server) => `${server} ${fixed(results[server].rates[round])}`);
    progress(`${name} ${round + 1}/${rounds}: ${rates.join(", ")}`);
  }
  // The first of these rounds is not counted: without pipelining other code runs, and it has to be compiled.
  for (let round = 0; parts.includes("latency") && round <= LATENCY_ROUNDS; round++) {
    for (const server of rotated(servers, round)) {
      const { p99 } = await turn(server, { seconds: 1, depth: 1 });
      if (round) results[server].p99.push(p99);
    }
  }
  await Promise.all(Object.values(children).map(stop));
  return results;
}
