import { Readable } from "node:stream";
import { HttpError, ServeMux } from "enumux";
import { integer } from "enumux/fields";
import { media, responds } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { expect, test } from "vitest";
import { documentOf, setupError } from "../openapi/support.ts";
import { loggedMux, thrownBy } from "../support/http.ts";
import { ask, behind, responseOf, SECRET, setting } from "./support.ts";

const csv = media("text/csv", "The export");

test.each([
  ["text", () => "a,é", "text/csv; charset=utf-8"],
  ["bytes", () => Buffer.from("a,é"), "text/csv"],
  ["a blob", () => new Blob(["a,é"], { type: "text/plain" }), "text/csv"],
  ["a stream", () => Readable.from(["a,", "é"]), "text/csv"],
  ["a web stream", async () => new Blob(["a,é"]).stream(), "text/csv"],
])("%s is sent with the declared type and status, also through an outer call", async (_, handler, type) => {
  for (const outer of [[], [responds({ 409: { id: integer() } })]]) {
    const response = await behind([...outer, responds({ 201: csv })], handler);
    expect(response).toMatchObject({ status: 201, type, text: "a,é", mismatches: [] });
  }
});

test("the handler's own Content-Type stays", async () => {
  const handler = (c) => {
    c.setHeader("Content-Type", "text/csv; header=present");
    return "a";
  };
  expect((await behind([responds({ 200: csv })], handler)).type).toBe("text/csv; header=present");
  expect((await responseOf(csv, new Response("a", { headers: { "content-type": "x/y" } }))).type).toBe("x/y");
});

test("a range sets no type", async () => {
  expect((await responseOf(media("image/*"), new Blob(["a"], { type: "image/png" }))).type).toBe("image/png");
});

test("no other response gets the type", async () => {
  const declared = [responds({ 200: csv, 204: null, 409: { id: integer() } })];
  const failing = () =>
    new Readable({
      read() {
        this.destroy(new Error("gone"));
      },
    });
  expect((await behind(declared, () => new HttpError(404))).type).toContain("problem+json");
  expect((await behind(declared, failing)).type).toContain("problem+json");
  expect((await behind(declared, setting(409, { id: 1 }))).type).toContain("application/json");
  expect((await behind(declared, setting(409, Buffer.from("a")))).type).toBe("application/octet-stream");
  expect(await behind(declared, () => undefined)).toMatchObject({ status: 204, type: null });
  expect(await behind(declared, (c) => c.redirect("/x", 303))).toMatchObject({ status: 303, type: null });
});

test("a HEAD handler that returns nothing has the type", async () => {
  const app = loggedMux();
  app.mux.with(responds({ 200: csv })).get("/", () => undefined);
  expect(await ask(app, "/", { method: "HEAD" })).toMatchObject({ status: 200, type: "text/csv" });
});

test.each([
  [csv, { hash: SECRET }, "expected text, bytes or a stream of text/csv, got an object"],
  [csv, undefined, "got nothing"],
  [media("text/csv; charset=iso-8859-1"), "é", "needs bytes"],
])("anything else is a mismatch, and is not sent: %#", async (declared, value, reason) => {
  const failed = await responseOf(declared, value);
  expect([failed.status, failed.mismatches[0].msg]).toEqual([500, expect.stringContaining(reason)]);
  expect((await responseOf(declared, value, { onMismatch: "log" })).text).toBe("");
});

test.each([["csv"], ["text/csv\r\nx: y"], [""], [undefined], ["text/csv", 1]])(
  "media(%j) throws at set-up",
  (...given) => {
    expect(thrownBy(() => media(...given))).toEqual(setupError("invalid_option", /media/));
  },
);

test.each([responds, (responses) => describe({ responses })])("the document has the type: %#", async (declare) => {
  const mux = new ServeMux();
  mux.with(declare({ 200: csv, 404: media("text/html") })).get("/", () => "");
  const { responses } = (await documentOf(mux)).paths["/"].get;
  expect(responses[200]).toEqual({
    description: "The export",
    content: { "text/csv": { schema: { type: "string" } } },
  });
  expect(Object.keys(responses[404].content)).toEqual(["text/html"]);
});
