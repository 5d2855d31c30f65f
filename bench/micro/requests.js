// Large requests and responses, through `mux.fetch`. They are large enough that its own cost does not show.

import { deepStrictEqual, equal, ok } from "node:assert/strict";
import { defineEnum, ServeMux } from "enumux";
import { responds, telemetryTag, tracing, validate } from "enumux/middleware";
import { addCountingRoutes, postOf } from "../lib/bodies.js";
import { ENUMS } from "../servers/shared/enums.js";
import { rows, withoutSecret } from "../servers/shared/tickets.js";

/** One name of the enum in `tagged` is 10 characters. */
const MAX_ATTRIBUTE = 1000;

const postJson = (value) => ({
  method: "POST",
  path: "/",
  headers: { "content-type": "application/json" },
  body: Buffer.from(JSON.stringify(value)),
});

const fetching = (mux, { path, ...init }, verify) => ({
  async: true,
  inputs: () => [init],
  run: async (given) => (await mux.fetch(path, given)).json(),
  verify,
});

const tickets = {
  async fields() {
    const { boolean, dateTime, integer, string } = await import("enumux/fields");
    const [status, priority] = [defineEnum("Status", ENUMS.status), defineEnum("Priority", ENUMS.priority)];
    return {
      id: integer(),
      title: string(),
      status,
      priority,
      reporter: string(),
      pinned: boolean(),
      created: dateTime(),
    };
  },

  async zod() {
    const z = await import("zod");
    const [status, priority] = [z.enum(ENUMS.status), z.enum(ENUMS.priority)];
    return z.object({ id: z.int(), title: z.string(), status, priority, reporter: z.string(), pinned: z.boolean() });
  },
};

/** The outer middleware keeps the filtered rows from being sent, so that only the filter is timed. */
export async function filter({ shape, count }) {
  const found = Array.from({ length: count }, (_, i) => ({ ...rows[i % rows.length] }));
  const summary = (next) => async (c) => {
    const filtered = await next(c);
    return [filtered.length, filtered.at(-1)];
  };
  const mux = new ServeMux();
  mux.with(summary, responds({ 200: [await tickets[shape]()] })).get("/", () => found);
  const { created, ...last } = withoutSecret(found.at(-1));
  const expected = [count, shape === "fields" ? { ...last, created } : last];
  return fetching(mux, { path: "/" }, (body) => deepStrictEqual(body, expected));
}

export function read({ format }) {
  const mux = new ServeMux();
  addCountingRoutes(mux);
  const { items, ...sent } = postOf(format, 1_000_000);
  return fetching(mux, sent, (body) => equal(body, items));
}

/** A URL-encoded form of about `size` bytes, whose names are `lines[0][sku]` and the like. */
export async function nestedForm({ size }) {
  const { integer, object, string } = await import("enumux/fields");
  const pairs = [];
  for (let i = 0, length = 0; length < size; i++) {
    pairs.push(`lines[${i}][sku]=SKU-${i}&lines[${i}][quantity]=${i}`);
    length += pairs[i].length + 1;
  }
  const lines = object({ sku: string(), quantity: integer() }).list({ max: pairs.length });
  const mux = new ServeMux();
  mux.with(validate({ body: { lines } })).post("/", (c) => [c.input.body.lines.length, c.input.body.lines.at(-1)]);
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const last = pairs.length - 1;
  return fetching(mux, { method: "POST", path: "/", headers, body: Buffer.from(pairs.join("&")) }, (body) =>
    deepStrictEqual(body, [pairs.length, { sku: `SKU-${last}`, quantity: last }]),
  );
}

export async function refine({ count }) {
  const z = await import("zod");
  const mux = new ServeMux();
  mux.with(validate({ body: [z.number().refine(async () => true)] })).post("/", (c) => c.input.body.length);
  return fetching(mux, postJson(Array(count).fill(1)), (body) => equal(body, count));
}

export async function tagged({ enums, nested }) {
  await import("../servers/shared/sdk.js");
  const { trace } = await import("@opentelemetry/api");
  const names = Array.from({ length: 5000 }, (_, i) => `part_${10_000 + i}`);
  const part = defineEnum("Part", names);
  const wrap = (value) => (nested ? { part: value } : value);
  const items = Array.from({ length: 20_000 }, (_, i) => wrap(names[i % names.length]));

  const mux = new ServeMux().use(tracing(), telemetryTag({ enums }));
  mux.with(validate({ body: [wrap(part)] })).post("/", (c) => ({
    count: c.input.body.length,
    attribute: trace.getActiveSpan().attributes[nested ? "enumux.body.part" : "enumux.body"],
  }));
  return fetching(mux, postJson(items), ({ count, attribute }) => {
    equal(count, items.length);
    equal(attribute?.[0], enums ? names[0] : undefined);
    ok(`${attribute}`.length < MAX_ATTRIBUTE, `The attribute has ${attribute?.length} names.`);
  });
}
