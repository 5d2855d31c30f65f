import { fileURLToPath } from "node:url";
import { output } from "./lib/children.js";
import { check, main, progress } from "./lib/cli.js";
import { getRoutes, routes } from "./lib/github.js";
import { onServerCore } from "./lib/machine.js";
import { fixed, printEnvironment, printNote, printTable } from "./lib/report.js";
import { median, ratios, rotated, withSpread } from "./lib/rounds.js";
import { PARSERS } from "./micro/parsers.js";
import { ROUTERS } from "./micro/routers.js";

const WORKER = fileURLToPath(new URL("micro/worker.js", import.meta.url));

/** A row is its label, a file in micro/, a case in that file, and the case's options. */
const MATCH = [
  [`all ${getRoutes.length} GETs in turn`, "routers", "match", { paths: "all" }],
  ["those with params", "routers", "match", { paths: "params" }],
  ["those without", "routers", "match", { paths: "literal" }],
];

const PARSE = [
  ["a valid name, 5 members", "parsers", "accept", { members: 5 }],
  ["a valid name, 250 members", "parsers", "accept", { members: 250 }],
  ["a misspelt name, 5 members", "parsers", "refuse", { members: 5 }],
];

const routeCounts = (small, large, more) => [small, large].map((routes) => ({ routes, ...more }));
const memberCounts = [10, 10_000].map((members) => ({ contender: "enumux", members }));

/**
 * Here a row has the options of a small and a large case, and the ratio at which the run fails. That limit leaves room
 * for noise and cache misses, and is far below what the next worse order of growth would give.
 */
const SCALE = [
  ["match: 100, then 10,000 routes, 100 asked for", "scale", "match", routeCounts(100, 10_000, { asked: 100 }), 3],
  ["match: 100, then 10,000 routes, all asked for", "scale", "match", routeCounts(100, 10_000), 5],
  ["match: 0, then 10 mounts deep", "scale", "mounted", [{ depth: 0 }, { depth: 10 }], 2],
  ["register: 1,000, then 10,000 routes", "scale", "register", routeCounts(1000, 10_000), 40],
  ["the same, in shapes that can cross", "scale", "register", routeCounts(1000, 10_000, { crossing: true }), 40],
  ["the same, and mount them", "scale", "register", routeCounts(1000, 10_000, { crossing: true, mount: "/v1" }), 40],
  ["parse: 10, then 10,000 members", "parsers", "accept", memberCounts, 5],
  ["refuse and suggest: 10, then 10,000 members", "parsers", "refuse", memberCounts, 200],
];

const duration = (ns) => (ns < 1e5 ? `${fixed(ns, ns < 100 ? 1 : 0)} ns` : `${fixed(ns / 1e6, 1)} ms`);

/** Gives, for each variant of a case, its nanoseconds in each round. */
async function race([label, file, name], variants, { rounds, ms }) {
  const times = variants.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const i of rotated([...variants.keys()], round)) {
      const command = [process.execPath, WORKER, `${ms}`, file, name, JSON.stringify(variants[i])];
      times[i].push(Number(await output(onServerCore(command))));
    }
  }
  progress(`${label}: ${times.map((each) => duration(median(each))).join(", ")}`);
  return times;
}

/** enumux is the first of the contenders. */
async function compare(title, cases, contenders, flags) {
  const rows = [];
  for (const row of cases) {
    const variants = contenders.map((contender) => ({ ...row[3], contender }));
    const times = await race(row, variants, flags);
    const [best] = times.slice(1).sort((a, b) => median(a) - median(b));
    const lead = ratios(best, times[0]);
    rows.push([row[0], ...times.map((each) => duration(median(each))), withSpread(lead, median(lead) < 0.1 ? 3 : 2)]);
  }
  printTable(title, ["Input", ...contenders, "enumux's speed / the best other's"], rows);
}

const parts = {
  async match(flags) {
    await compare(`Matching a path among GitHub's ${fixed(routes.length)} routes`, MATCH, ROUTERS, flags);
    printNote("enumux and find-my-way also look for escapes to decode. rou3 leaves that to its caller.");
  },

  async parse(flags) {
    await compare("Checking a string against an enum", PARSE, PARSERS, flags);
    printNote("A refusal is timed up to its list of issues. Only enumux also looks for the name that was meant.");
  },

  async scale(flags) {
    const rows = [];
    const over = [];
    for (const row of SCALE) {
      const [label, , , variants, limit] = row;
      const [small, large] = await race(row, variants, flags);
      const growth = ratios(large, small);
      rows.push([label, duration(median(small)), duration(median(large)), withSpread(growth), limit]);
      if (median(growth) > limit) over.push(label);
    }
    printTable("How enumux's costs grow", ["Case", "Small", "Large", "Ratio", "Fails above"], rows);
    check(over.length === 0, `Costs grow too fast: ${over.join("; ")}.`);
  },
};

await main({
  about: "Times matching and parsing beside other libraries, and how enumux's costs grow. In full: about 4 minutes.",
  flags: {
    parts: { help: "What to measure.", of: Object.keys(parts) },
    rounds: { help: "Processes for each figure.", value: 5 },
    ms: { help: "Milliseconds that each process warms up for, and then is timed for.", value: 400 },
  },
  deadline: ({ rounds, ms }) => 60 + rounds * 40 * (5 + ms / 500),
  async run(flags) {
    printEnvironment(["enumux", "find-my-way", "rou3", "zod", "valibot", "ajv"]);
    printNote(
      `Time for one call: the median of ${flags.rounds} interleaved rounds (lowest–highest), each contender in a process ` +
        "of its own. Every input is a new string, as a parser would give it, not a literal whose hash is cached.",
    );
    for (const part of flags.parts) await parts[part](flags);
  },
});
