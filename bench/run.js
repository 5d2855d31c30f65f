import { LABELS } from "./http/servers.js";
import { reportStartup } from "./http/startup.js";
import { printLatency, printThroughput } from "./http/tables.js";
import { measure } from "./http/throughput.js";
import { verify } from "./http/verify.js";
import { workloads } from "./http/workloads.js";
import { CONNECTIONS, loader, PIPELINING } from "./http/wrk.js";
import { main, progress } from "./lib/cli.js";
import { getRoutes, routes } from "./lib/github.js";
import { pinned, requireTool } from "./lib/machine.js";
import { printEnvironment, printNote } from "./lib/report.js";

const PACKAGES = [
  "enumux",
  "fastify",
  "hono",
  "@hono/node-server",
  "express",
  "zod",
  "pino",
  "@opentelemetry/sdk-trace-node",
];

async function run(flags) {
  const { servers, parts, rounds, seconds, warmup } = flags;
  const loads = parts.includes("throughput") || parts.includes("latency");
  const wrk = loads ? requireTool("wrk") : undefined;

  // All are checked before any is timed, so that a wrong answer does not turn up at the end of a long run.
  for (const name of loads || parts.includes("check") ? flags.workloads : []) {
    for (const server of servers) await verify(server, name);
    progress(`${name}: right answers from ${servers.join(", ")}`);
  }

  printEnvironment(PACKAGES, wrk && [wrk.label]);
  if (wrk) {
    const load = loader(wrk.command);
    const results = {};
    for (const name of flags.workloads) results[name] = await measure(name, load, flags);
    printNote(
      `${CONNECTIONS} connections on loopback, pipelining ${PIPELINING}, ${warmup} s of warm-up, then ${rounds} ` +
        `interleaved rounds of ${seconds} s. Server and load are ${pinned ? "pinned to a core each" : "**not pinned**"}. ` +
        `The routes workload registers ${routes.length} routes and asks for the ${getRoutes.length} GETs in turn.`,
    );
    if (parts.includes("throughput")) printThroughput(results, servers);
    if (parts.includes("latency")) printLatency(results, servers);
  }
  if (parts.includes("startup")) await reportStartup(flags);
}

await main({
  about: "Compares enumux with bare node:http, Fastify, Hono and Express over HTTP. In full: about 20 minutes.",
  flags: {
    workloads: { help: "What to send.", of: Object.keys(workloads) },
    servers: { help: "Whom to send it to.", of: Object.keys(LABELS) },
    parts: { help: "What to measure. Any load implies check.", of: ["check", "throughput", "latency", "startup"] },
    rounds: { help: "Turns for each server.", value: 9 },
    seconds: { help: "The length of a turn.", value: 2 },
    warmup: { help: "Seconds of load before a process is timed.", value: 2 },
    fresh: {
      help: "New processes for each round, which evens out the compiler's luck and takes longer.",
      value: false,
    },
    profile: { help: "A folder to write each server's CPU profile to. Profiling slows the servers.", value: "" },
  },
  deadline: ({ workloads, servers, rounds, seconds, warmup }) =>
    120 + workloads.length * servers.length * (rounds + 2) * (seconds + warmup + 5),
  run,
});
