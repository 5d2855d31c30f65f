import { ServeMux } from "enumux";
import { object } from "enumux/fields";
import { validate } from "enumux/middleware";
import { openapi } from "enumux/openapi";
import * as v from "valibot";
import { expect, onTestFinished, test } from "vitest";
import { z } from "zod";

const INFO = { title: "T", version: "1" };
const passes = async () => true;

test.each(["Page", "v1/Page", "a~b", "50%", "a b", "Größe"])("a schema with the id %s is followed", async (id) => {
  const n = z.number().meta({ id });
  onTestFinished(() => void z.globalRegistry.remove(n));
  const mux = new ServeMux();
  mux.with(validate({ query: z.object({ n, many: z.array(n) }) })).get("/", (c) => c.input.query);
  expect(await (await mux.fetch("/?n=2&many=3")).json()).toEqual({ n: 2, many: [3] });
});

test.each([
  ["an optional zod field", z.string().optional().refine(passes), false],
  ["an optional zod number", z.number().optional().refine(passes), false],
  ["a zod field with a default", z.string().default("a").refine(passes), false],
  ["a required zod field", z.string().refine(passes), true],
  ["an optional Valibot field", v.optionalAsync(v.pipeAsync(v.string(), v.checkAsync(passes))), false],
  ["a required Valibot field", v.pipeAsync(v.string(), v.checkAsync(passes)), true],
])("%s with an async check is required, or not, everywhere alike", async (_, x, required) => {
  const own = object({ x })["~standard"].jsonSchema.input({ target: "draft-2020-12" });
  expect(own.required).toEqual(required ? ["x"] : undefined);

  const warnings = [];
  const listener = (warning) => warnings.push(warning.message);
  process.on("warning", listener);
  onTestFinished(() => void process.off("warning", listener));
  const mux = new ServeMux();
  mux.with(validate({ query: { x } })).get("/", () => "ok");
  mux.with(validate({ params: { x } })).get("/no-wildcard", () => "ok");
  expect(!!openapi(mux, INFO).paths["/"].get.parameters[0].required).toBe(required);
  expect((await mux.fetch("/")).status).toBe(required ? 400 : 200);
  expect(warnings.some((text) => text.includes('requires the param "x"'))).toBe(required);
});
