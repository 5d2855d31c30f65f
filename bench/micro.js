import { fileURLToPath } from "node:url";
import { reportLargeApi } from "./http/large-api.js";
import { chooseServers } from "./http/servers.js";
import { reportStartup } from "./http/startup.js";
import { output } from "./lib/children.js";
import { check, main, progress } from "./lib/cli.js";
import { getRoutes, routes } from "./lib/github.js";
import { onServerCore } from "./lib/machine.js";
import { baseCheckout } from "./lib/project.js";
import { fixed, printEnvironment, printNote, printTable } from "./lib/report.js";
import { median, ratioOfMedians, ratioWithSpread, rotated } from "./lib/rounds.js";
import { clientChecker } from "./micro/clients.js";
import { CHECKERS } from "./micro/orders.js";
import { PARSERS } from "./micro/parsers.js";
import { ROUTERS } from "./micro/routers.js";
import { COMPILERS, ROUTES, typeChecker } from "./micro/types.js";

const WORKER = fileURLToPath(new URL("micro/worker.js", import.meta.url));
/** As in a small container. A case that needs more ends the run. */
const HEAP = "--max-old-space-size=256";

/** A row is its label, a file in micro/, a case in that file, and the case's options. */
const MATCH = [
  [`all ${getRoutes.length} GETs in turn`, "routers", "match", { paths: "all" }],
  ["those with params", "routers", "match", { paths: "params" }],
  ["those without", "routers", "match", { paths: "literal" }],
];

const PARSE = [
  ["a valid name, 5 members", "parsers", "accept", { members: 5 }],
  ["a valid name, 250 members", "parsers", "accept", { members: 250 }],
  ["a misspelt name, 5 members", "parsers", "reject", { members: 5 }],
];

const ORDER = [
  ["30 items, 8 shapes in turn", "orders", "check", { shapes: 8, count: 30 }],
  ["30 items, 1 shape", "orders", "check", { shapes: 1, count: 30 }],
];

const routeCounts = (small, large, more) => [small, large].map((routes) => ({ routes, ...more }));
const counts = (small, more) => [small, small * 10].map((count) => ({ count, ...more }));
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
  ["reject and suggest: 10, then 10,000 members", "parsers", "reject", memberCounts, 200],
  ["responds: 1,000, then 10,000 rows of fields", "requests", "filter", counts(1000, { shape: "fields" }), 25],
  ["the same, with a zod schema", "requests", "filter", counts(1000, { shape: "zod" }), 25],
  ["validate: 13,000, then 130,000 items with an async check", "requests", "refine", counts(13_000), 25],
  ["check an order: 30, then 300 items", "orders", "check", counts(30, { contender: "enumux", shapes: 8 }), 25],
  ["filter 200 orders: 30, then 300 items each", "orders", "filter", counts(30), 25],
  ["a form of nested names: 100 kB, then 1 MB", "requests", "nestedForm", [{ size: 1e5 }, { size: 1e6 }], 25],
];

const tagging = (nested) => [false, true].map((enums) => ({ enums, nested }));

/** The same, but with a yardstick and then the case that should cost about as much. */
const ALIKE = [
  ["1 MB of JSON, then of a form", "requests", "read", [{ format: "JSON" }, { format: "form" }], 2],
  ["20,000 names of a 5,000-member enum: untagged, then tagged", "requests", "tagged", tagging(false), 2],
  ["the same, each name in an object", "requests", "tagged", tagging(true), 2],
];

const MAX_TYPES_RATIO = 2;
const MAX_TYPES_OVER_BASE = 1.2;
const MAX_CLIENTS_RATIO = 15;
/** A start is quick and uneven, so a round has several. */
const STARTS_A_ROUND = 5;

const UNITS = ["ns", "µs", "ms", "s"];

/** To three significant digits, so that a ratio can be worked out from the times that are shown. */
function duration(ns) {
  const power = Math.min(Math.max(Math.floor(Math.log10(ns) / 3), 0), UNITS.length - 1);
  const value = ns / 1000 ** power;
  return `${fixed(value, value < 10 ? 2 : value < 100 ? 1 : 0)} ${UNITS[power]}`;
}

/** Gives a function that times a variant of a row's case in a new process. */
function worker([, file, name], options, { ms }) {
  const command = [process.execPath, HEAP, WORKER, `${ms}`, file, name, JSON.stringify(options)];
  return async () => Number(await output(onServerCore(command)));
}

/** Gives, for each timer, its nanoseconds in each round. */
async function race(label, timers, { rounds }) {
  const times = timers.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const i of rotated([...timers.keys()], round)) times[i].push(await timers[i]());
  }
  progress(`${label}: ${times.map((each) => duration(median(each))).join(", ")}`);
  return times;
}

/** enumux is the first of the contenders. */
async function compare(title, cases, contenders, flags) {
  const rows = [];
  for (const row of cases) {
    const timers = contenders.map((contender) => worker(row, { ...row[3], contender }, flags));
    const times = await race(row[0], timers, flags);
    const [best] = times.slice(1).sort((a, b) => median(a) - median(b));
    const lead = ratioWithSpread(best, times[0], ratioOfMedians(best, times[0]) < 0.1 ? 3 : 2);
    rows.push([row[0], ...times.map((each) => duration(median(each))), lead]);
  }
  printTable(title, ["Input", ...contenders, "enumux's speed / the best other's"], rows);
}

/** The cases that exceeded their limit. The run fails at its end, so that one of them does not hide the other figures. */
const over = [];

/** A pair is `{ label, timers, limit }`, and the limit is on the second timer's figure over the first's. */
async function comparePairs(title, columns, pairs, flags) {
  const rows = [];
  for (const { label, timers, limit } of pairs) {
    const [first, second] = await race(label, timers, flags);
    rows.push([label, duration(median(first)), duration(median(second)), ratioWithSpread(second, first), limit]);
    if (ratioOfMedians(second, first) > limit) over.push(`${label} (${title})`);
  }
  printTable(title, ["Case", ...columns, "Ratio", "Fails above"], rows);
}

const pairsOf = (rows, flags) =>
  rows.map((row) => ({ label: row[0], timers: row[3].map((options) => worker(row, options, flags)), limit: row[4] }));

const parts = {
  async match(flags) {
    await compare(`Matching a path among GitHub's ${fixed(routes.length)} routes`, MATCH, ROUTERS, flags);
    printNote("enumux and find-my-way also look for escapes to decode. rou3 leaves that to its caller.");
  },

  async parse(flags) {
    await compare("Checking a string against an enum", PARSE, PARSERS, flags);
    printNote(
      "A misspelt name is timed until its list of issues is made. Only enumux also looks for the name that was meant.",
    );
  },

  async order(flags) {
    await compare("Checking an order", ORDER, CHECKERS, flags);
    printNote("enumux and zod also build a copy that has only the declared fields. Ajv checks the order in place.");
  },

  scale: (flags) => comparePairs("How enumux's costs grow", ["Small", "Large"], pairsOf(SCALE, flags), flags),

  alike: (flags) => comparePairs("Work that should cost alike", ["First", "Second"], pairsOf(ALIKE, flags), flags),

  async types(flags) {
    const pairs = COMPILERS.map((compiler) => ({
      label: `TypeScript ${compiler.version}`,
      timers: [false, true].map((checked) => typeChecker(compiler, checked)),
      limit: MAX_TYPES_RATIO,
    }));
    const title = `Type-checking ${fixed(ROUTES)} routes`;
    await comparePairs(title, ["`validate`", "With `responds`"], pairs, flags);
    if (!flags.base) return;
    const besideBase = COMPILERS.map((compiler) => ({
      label: `TypeScript ${compiler.version}`,
      timers: [typeChecker(compiler, true, baseCheckout(flags.base)), typeChecker(compiler, true)],
      limit: MAX_TYPES_OVER_BASE,
    }));
    await comparePairs(`${title} with \`responds\`, beside the base`, ["Base", "This checkout"], besideBase, flags);
  },

  async clients(flags) {
    const timers = [await clientChecker(1000), await clientChecker(10_000)];
    const pair = { label: "1,000, then 10,000 operations", timers, limit: MAX_CLIENTS_RATIO };
    await comparePairs("Running `enumux check --clients`", ["Small", "Large"], [pair], flags);
  },

  startup: ({ rounds, base }) =>
    reportStartup(chooseServers({ servers: ["enumux", "hono"], base }), rounds * STARTS_A_ROUND),

  large: ({ rounds, base }) => reportLargeApi(chooseServers({ servers: ["enumux", "fastify"], base }), rounds),
};

await main({
  about: "Times single calls, type-checking and start-up, and how enumux's costs grow. In full: about 10 minutes.",
  flags: {
    parts: { help: "What to measure.", of: Object.keys(parts) },
    rounds: { help: "Processes for each figure.", value: 5 },
    ms: { help: "Milliseconds that each process warms up for, and then is timed for.", value: 400 },
    base: { help: "Another built checkout of enumux, for types, startup and large.", value: "" },
  },
  deadline: ({ rounds, ms }) => 60 + rounds * (600 + 80 * (5 + ms / 500)),
  async run(flags) {
    // A wrong path must not turn up at the end of a long run.
    if (flags.base) baseCheckout(flags.base);
    printEnvironment(["enumux", "find-my-way", "rou3", "zod", "valibot", "ajv", "hono", "fastify"]);
    printNote(
      `Time for one call: the median of ${flags.rounds} interleaved rounds, each contender in a process of its own. ` +
        "A ratio is that of the medians shown, followed by the lowest and highest ratio within a round. " +
        "Every input is a new string, as a parser would give it, not a literal whose hash is cached.",
    );
    for (const part of flags.parts) await parts[part](flags);
    check(over.length === 0, `Over the limit: ${over.join("; ")}.`);
  },
});
