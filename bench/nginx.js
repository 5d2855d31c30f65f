import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { startServer, stop } from "./lib/children.js";
import { check, main, progress } from "./lib/cli.js";
import { requireTool } from "./lib/machine.js";
import { fixed, printEnvironment, printNote, printTable } from "./lib/report.js";
import { startBalancer } from "./nginx/balancer.js";
import { startLoad } from "./nginx/load.js";
import { checkPromises } from "./nginx/promises.js";

const SERVER = fileURLToPath(new URL("nginx/server.js", import.meta.url));

/** How often each order was placed, by any process. */
const placed = new Map();
const pids = [];

async function startProcess(port) {
  const child = await startServer([process.execPath, SERVER, `${port}`], { stdout: "pipe" });
  pids.push(child.pid);
  createInterface(child.stdout).on("line", (line) => {
    const { msg, n } = JSON.parse(line);
    if (msg === "placed") placed.set(n, (placed.get(n) ?? 0) + 1);
  });
  return child;
}

/** Gives the milliseconds from SIGTERM to the end of the process. */
async function stopProcess(child) {
  const start = performance.now();
  const status = await stop(child);
  check(status === 0, `After SIGTERM, a process ended with ${status}:\n${child.errors}`);
  return performance.now() - start;
}

const portOf = ({ url }) => new URL(url).port;

function report({ counts, failures, posted, pids: responders }, stops, errorLog, clients) {
  const rows = Object.entries(counts).map(([kind, { sent, failed }]) => [kind, fixed(sent), fixed(failed)]);
  const title = `Two processes behind nginx, ${stops.length} restarts in turn, ${clients} clients`;
  printTable(title, ["Request", "Sent", "Failed"], rows);
  const twice = posted.filter((n) => placed.get(n) > 1).length;
  const never = posted.filter((n) => !placed.has(n)).length;
  printNote(
    `POSTs handled twice: ${twice}. Never handled: ${never}. The slowest stop took ${fixed(Math.max(...stops))} ms.`,
  );

  // A refused connection is how nginx learns that a process is down, and no request fails by it.
  const causes = errorLog.split("\n").filter((line) => line.includes('"POST ') && !line.includes("Connection refused"));
  const evidence = [...failures.slice(0, 5), "From nginx's error log:", ...causes.slice(0, 10)].join("\n");
  check(failures.length === 0, `${failures.length} requests failed:\n${evidence}`);
  check(twice + never === 0, "Not every POST was handled exactly once.");
  const idle = pids.filter((pid) => !responders.has(pid));
  check(idle.length === 0, `${idle.length} of ${pids.length} processes got no request. Try a longer --pause.`);
}

async function run({ restarts, clients, pause }) {
  const nginx = requireTool("nginx");
  printEnvironment(["enumux"], [nginx.label]);
  const processes = [await startProcess(0), await startProcess(0)];
  const balancer = await startBalancer(nginx.command, processes.map(portOf));
  await checkPromises(balancer.url);

  const load = startLoad(balancer.url, clients);
  const stops = [];
  await sleep(pause);
  for (let i = 0; i < restarts; i++) {
    const old = processes[i % 2];
    stops.push(await stopProcess(old));
    processes[i % 2] = await startProcess(portOf(old));
    progress(`Restart ${i + 1}/${restarts}: stopped in ${fixed(stops[i])} ms`);
    await sleep(pause);
  }
  const seen = await load.stop();
  await balancer.stop();
  // Only when they have ended has every line of theirs been read.
  await Promise.all(processes.map(stopProcess));
  report(seen, stops, balancer.errorLog(), clients);
}

await main({
  about: "Restarts two processes behind nginx in turn, under load, and checks that no request fails or runs twice.",
  flags: {
    restarts: { help: "How many restarts in all.", value: 20 },
    clients: { help: "Connections that send without a break.", value: 32 },
    pause: { help: "Milliseconds between a process's start and the other's stop.", value: 1000 },
  },
  deadline: ({ restarts, pause }) => 60 + restarts * (15 + pause / 1000),
  run,
});
