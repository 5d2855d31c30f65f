// The tables of run.js. `results` holds what `measure` gave, by workload.

import { fixed, megabytes, printNote, printTable } from "../lib/report.js";
import { median, ratios, withSpread } from "../lib/rounds.js";
import { LABELS } from "./servers.js";

/** A server that uses less of its core than this was waiting for something else. */
const SATURATED = 0.9;

function printByServer(title, results, servers, cell) {
  const rows = Object.entries(results).map(([name, result]) => [
    name,
    ...servers.map((server) => cell(result[server])),
  ]);
  printTable(title, ["Workload", ...servers.map((server) => LABELS[server])], rows);
}

function printRatios(results, servers) {
  const framed = servers.includes("bare") ? servers.filter((server) => server !== "bare") : [];
  const rivals = servers.includes("enumux") ? servers.filter((server) => ["fastify", "hono"].includes(server)) : [];
  if (!framed.length && !rivals.length) return;
  const head = ["Workload", ...framed.map((server) => `${LABELS[server]} / bare`)];
  if (rivals.length) head.push(`enumux / ${rivals.length > 1 ? "the faster of Fastify and Hono" : LABELS[rivals[0]]}`);
  const rows = Object.entries(results).map(([name, result]) => {
    const against = (server, other) => ratios(result[server].rates, result[other].rates);
    const row = [name, ...framed.map((server) => withSpread(against(server, "bare")))];
    // The faster one is chosen over all rounds: choosing anew in each would count noise as a rival's speed.
    const [closest] = rivals.map((rival) => against("enumux", rival)).sort((a, b) => median(a) - median(b));
    return closest ? [...row, withSpread(closest)] : row;
  });
  printTable("Ratios of requests a second: the median round (lowest–highest)", head, rows);
}

export function printThroughput(results, servers) {
  printRatios(results, servers);
  printByServer("Requests a second, median", results, servers, ({ rates }) => fixed(median(rates)));
  const waiting = Object.entries(results).flatMap(([name, result]) =>
    servers.filter((server) => median(result[server].busy) < SATURATED).map((server) => `${server} on ${name}`),
  );
  if (waiting.length) {
    const why = "so wrk or another process set the pace, and these figures are not to be trusted";
    printNote(`**Warning:** under ${SATURATED * 100}% of a core was used by ${waiting.join(", ")}, ${why}.`);
  }
  const memory = ({ idle, loaded }) => `${megabytes(idle)} / ${megabytes(loaded)}`;
  printByServer("Resident memory, MB: idle / after load", results, servers, memory);
}

export function printLatency(results, servers) {
  printByServer("p99 latency without pipelining, ms, median", results, servers, ({ p99 }) => fixed(median(p99), 2));
}
