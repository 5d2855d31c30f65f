import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { EnumCache, ServeMux } from "enumux";
import { boolean, integer, object, record, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { expect, onTestFinished, test, vi } from "vitest";
import { runProgram } from "../../support/program.ts";

const FORBIDDEN = "--disallow-code-generation-from-strings";

async function outcomes(...flags) {
  const args = [...flags, join(import.meta.dirname, "random-shapes.js")];
  return JSON.parse((await promisify(execFile)(process.execPath, args, { maxBuffer: 1e8 })).stdout);
}

test("compiled functions and the walk give the same values, key order and errors", async () => {
  const [compiled, walked] = await Promise.all([outcomes(), outcomes(FORBIDDEN)]);
  expect(compiled.lines).toEqual(walked.lines);
  expect([compiled.compiled > 500, walked.compiled]).toEqual([true, 0]);
  for (const kind of ["accepted", "rejected", "sent", "mismatched"]) {
    expect(walked.lines.filter((line) => line.startsWith(kind)).length, kind).toBeGreaterThan(100);
  }
});

test("a shape is compiled on first use, once, and then reads the valid values", async () => {
  const program = await runProgram([
    "--input-type=module",
    "--eval",
    `import { ServeMux, serve } from "enumux";
    import { integer, object } from "enumux/fields";
    import { responds, validate } from "enumux/middleware";
    let compiled = 0;
    globalThis.Function = new Proxy(Function, { construct: (target, args) => (compiled++, new target(...args)) });
    const readers = [];
    const row = { get id() { readers.push(/at read\\d+ \\(eval/.test(new Error().stack)); return 1; } };
    const Row = object({ id: integer() });
    const mux = new ServeMux().get("/seen", () => ({ compiled, readers }));
    mux.with(validate({ body: Row }), responds({ 200: [Row] })).post("/", () => [row]);
    await serve(mux);`,
  ]);
  expect((await program.call("/seen")).json).toEqual({ compiled: 0, readers: [] });
  for (const id of [1, 2])
    expect((await program.call("/", { method: "POST", json: { id } })).json).toEqual([{ id: 1 }]);
  expect((await program.call("/seen")).json).toEqual({ compiled: 2, readers: [true, true] });
});

async function echo(shape) {
  const mux = new ServeMux();
  mux.with(validate({ body: shape }), responds({ 200: shape })).post("/", (c) => c.input.body);
  const headers = { "content-type": "application/json" };
  return (json) => mux.fetch("/", { method: "POST", headers, body: JSON.stringify(json) });
}

test("a cache stays live", async () => {
  const Team = new EnumCache("Team").set(1, "sales");
  const post = await echo({ team: Team });
  expect((await post({ team: "sales" })).status).toBe(200);
  Team.replace([[2, "legal"]]);
  expect([(await post({ team: "sales" })).status, (await post({ team: "legal" })).status]).toEqual([400, 200]);
});

test("a Standard Schema runs once for a value, though a field beside it fails", () => {
  const run = vi.fn((value) => ({ value }));
  const field = object({
    outer: { other: { "~standard": { version: 1, vendor: "test", validate: run } }, id: integer() },
  });
  expect(field.tryParse({ outer: { other: 1, id: "x" } })).toBeUndefined();
  expect(run).toHaveBeenCalledOnce();
});

test("what every object inherits is no value of a request's field, even if it was added after compiling", () => {
  const field = object({ isAdmin: boolean().default(false) });
  expect(field.parse({})).toEqual({ isAdmin: false });
  Object.defineProperty(Object.prototype, "isAdmin", { value: true, writable: true, configurable: true });
  onTestFinished(() => void delete Object.prototype.isAdmin);
  expect(field.parse({})).toEqual({ isAdmin: false });
});

test("a wrong value inside nested records is not read again for each of them", () => {
  let reads = 0;
  let [shape, value] = [{ id: integer() }, Object.defineProperty({}, "id", { get: () => `${++reads}` })];
  for (let i = 0; i < 8; i++) [shape, value] = [{ m: record(string(), shape) }, { m: { key: value } }];
  expect(object(shape).tryParse(value)).toBeUndefined();
  expect(reads).toBeLessThanOrEqual(2);
});
