import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import { ServeMux } from "enumux";
import { integer, string } from "enumux/fields";
import { responds } from "enumux/middleware";
import { describe } from "enumux/openapi";
import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { documentOf, ok } from "../openapi/support.ts";

async function responsesBehind(...middleware) {
  const mux = new ServeMux();
  mux.with(...middleware).get("/", ok);
  return (await documentOf(mux)).paths["/"].get.responses;
}

const schemaOf = (response) => response.content["application/json"].schema;
const id = { id: integer() };
const worded = describe({ responses: { 200: "The row" } });

test.each([
  ["inside", [responds({ 200: id }), worded]],
  ["outside", [worded, responds({ 200: id })]],
  ["inside a range", [responds({ "2XX": id }), worded]],
  ["with another shape", [worded, responds({ 200: id }), describe({ responses: { 200: { name: string() } } })]],
])("a describe %s gives the words, and responds the shape", async (_, middleware) => {
  const { 200: response } = await responsesBehind(...middleware);
  expect([response.description, schemaOf(response).required]).toEqual(["The row", ["id"]]);
});

test("a described problem or empty response does not take the shape of a default", async () => {
  const responses = await responsesBehind(
    responds({ default: id }),
    describe({ responses: { 204: null, 401: "Who?" } }),
  );
  expect([responses[204].content, Object.keys(responses[401].content)]).toEqual([
    undefined,
    ["application/problem+json"],
  ]);
});

test.each([
  ["zod", z.object({ at: z.date(), n: z.number().refine(Number.isInteger) })],
  ["Valibot", toStandardJsonSchema(v.object({ at: v.date(), n: v.number() }))],
  ["ArkType", type({ at: "Date", n: "number" })],
])("a date of %s is documented as the text that is sent", async (_, shape) => {
  const { 200: response } = await responsesBehind(responds({ 200: shape }));
  expect(schemaOf(response).properties).toEqual({ at: { type: "string", format: "date-time" }, n: { type: "number" } });
});
