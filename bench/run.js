import { reportLargeApi } from "./http/large-api.js";
import { profile } from "./http/profile.js";
import { chooseServers, LABELS } from "./http/servers.js";
import { reportStartup } from "./http/startup.js";
import { printLatency, printThroughput } from "./http/tables.js";
import { measure } from "./http/throughput.js";
import { verify } from "./http/verify.js";
import { workloads } from "./http/workloads.js";
import { CONNECTIONS, loader } from "./http/wrk.js";
import { main, progress } from "./lib/cli.js";
import { getRoutes, routes } from "./lib/github.js";
import { nodeVersion, pinned, requireTool } from "./lib/machine.js";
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

/** Gives the servers whose responses to a workload are right. Only the base may fail, since it may lack a feature. */
async function verified(name, servers) {
  const passed = [];
  for (const server of servers) {
    try {
      await verify(server, name);
      passed.push(server);
    } catch (error) {
      if (server.name !== "base") throw error;
      printNote(`The base is skipped on ${name}: ${/^\w*Error.*/m.exec(error.message)?.[0] ?? error.message.trim()}`);
    }
  }
  progress(`${name}: right responses from ${passed.map((server) => server.name).join(", ")}`);
  return passed;
}

async function reportLoad(able, servers, load, flags) {
  const { parts, processes, rounds, ms, warmup, pipelining } = flags;
  const results = {};
  for (const [name, some] of able) results[name] = await measure(name, some, load, flags);
  printNote(
    `${CONNECTIONS} connections on loopback, ${pipelining > 1 ? `pipelining ${pipelining}` : "no pipelining"}. ` +
      `Processes of each server: ${processes}, each with ${warmup} ms of warm-up and ${rounds} interleaved rounds ` +
      `of ${ms} ms. Server and load are ${pinned ? "pinned to a core each" : "**not pinned**"}. ` +
      `The routes workload registers ${routes.length} routes and asks for the ${getRoutes.length} GETs in turn.`,
  );
  if (parts.includes("throughput")) printThroughput(results, servers);
  if (parts.includes("latency")) printLatency(results, servers);
}

async function run(flags) {
  const { parts } = flags;
  const servers = chooseServers(flags);
  const loads = flags.profile || parts.includes("throughput") || parts.includes("latency");
  const wrk = loads ? requireTool("wrk") : undefined;
  printEnvironment(PACKAGES, wrk && [wrk.label], nodeVersion(flags.node));

  // All are checked before any is timed, so that a wrong response does not turn up at the end of a long run.
  const able = new Map();
  for (const name of loads || parts.includes("check") ? flags.workloads : []) {
    able.set(name, await verified(name, servers));
  }

  const load = wrk && loader(wrk.command, flags.pipelining);
  if (flags.profile) {
    for (const [name, some] of able) for (const server of some) await profile(name, server, load, flags);
  } else if (load) {
    await reportLoad(able, servers, load, flags);
  }
  if (parts.includes("startup")) await reportStartup(servers, flags.processes * flags.rounds);
  if (parts.includes("large")) await reportLargeApi(servers, flags.rounds);
}

await main({
  about: "Compares enumux with bare node:http, Fastify, Hono and Express over HTTP. By default: about 11 minutes.",
  flags: {
    workloads: { help: "What to send.", of: Object.keys(workloads) },
    servers: { help: "Whom to send it to.", of: Object.keys(LABELS), value: ["tuned", "enumux", "fastify", "hono"] },
    parts: {
      help: "What to measure. Any load implies check.",
      of: ["check", "throughput", "latency", "startup", "large"],
      value: ["throughput", "latency"],
    },
    processes: { help: "How many times each server is started anew for a workload.", value: 3 },
    rounds: { help: "Turns for each process, and starts of each server in large.", value: 8 },
    ms: { help: "The length of a turn. wrk rounds it up to a tenth of a second.", value: 250, min: 50 },
    warmup: { help: "Milliseconds of processor time that a process works before it is timed.", value: 2000, min: 50 },
    pipelining: { help: "Requests that a connection sends before it reads.", value: 1 },
    base: { help: "Another built checkout of enumux, to measure beside this one.", value: "" },
    node: { help: "The Node binary that runs the servers.", value: process.execPath },
    profile: { help: "A folder. Each server's CPU profile is written there, in place of timing it.", value: "" },
  },
  deadline({ workloads, servers, processes, rounds, ms, warmup }) {
    const perWorkload = processes * (20 + warmup / 200 + rounds * (2 + ms / 1000));
    const starts = rounds * (2 * processes + 30);
    return 120 + (servers.length + 1) * (workloads.length * perWorkload + starts);
  },
  run,
});
