// The cost of reading a body must grow in step with its size.

import { FORMATS, postOf } from "../lib/bodies.js";
import { check } from "../lib/cli.js";
import { fixed, printTable } from "../lib/report.js";
import { request } from "../lib/request.js";
import { median, ratios, rotated } from "../lib/rounds.js";
import { startService } from "./service.js";

/** Bytes before compression. The last is just within the default limit. */
const SIZES = [10_000, 100_000, 1_000_000];
/** So that a turn of small bodies lasts as long as one of large ones. */
const BYTES_A_TURN = 5_000_000;
/** Linear growth gives 10 and quadratic growth 100. Between them is room for the garbage collector. */
const MAX_RATIO = 25;

/** Gives the server's processor time for one request, in ms. Unlike the clock, it leaves out the client's work. */
async function cost(service, format, size) {
  const { items, ...sent } = postOf(format, size);
  const count = BYTES_A_TURN / size;
  const before = await service.vitals();
  for (let i = 0; i < count; i++) {
    const response = await request(service.url, sent);
    check(response.text === `${items}`, `${sent.path} with ${items} items got ${response.status}: ${response.text}`);
  }
  return ((await service.vitals()).cpu - before.cpu) / 1000 / count;
}

export async function bodies({ rounds }) {
  const service = await startService();
  const rows = [];
  const over = [];
  for (const format of Object.keys(FORMATS)) {
    const costs = SIZES.map(() => []);
    // Once over to warm up.
    for (const size of SIZES) await cost(service, format, size);
    for (let round = 0; round < rounds; round++) {
      for (const i of rotated([...SIZES.keys()], round)) costs[i].push(await cost(service, format, SIZES[i]));
    }
    const steps = costs.slice(1).map((larger, i) => median(ratios(larger, costs[i])));
    rows.push([format, ...costs.map((each) => fixed(median(each), 2)), steps.map((step) => fixed(step, 1)).join(", ")]);
    if (steps.some((step) => step > MAX_RATIO)) over.push(format);
  }
  await service.stop();
  const head = ["Body", ...SIZES.map((size) => `${fixed(size / 1000)} kB`), "Ratio at each step"];
  printTable("The server's processor time for a request, ms", head, rows);
  check(over.length === 0, `Ten times the body costs more than ${MAX_RATIO} times as much: ${over.join(", ")}.`);
}
