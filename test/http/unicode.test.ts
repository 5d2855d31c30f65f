// What is echoed or logged is well-formed Unicode, and the text that was sent.

import { ServeMux } from "enumux";
import { string } from "enumux/fields";
import { validate } from "enumux/middleware";
import { expect, test } from "vitest";
import { loggedMux, start, thrownBy } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";

/** Node writes each character of a header as one byte. */
const asUtf8 = (text) => Buffer.from(text).toString("latin1");

async function loggedError(thrown) {
  const { mux, accessLines } = loggedMux();
  await mux.get("/", () => Promise.reject(thrown)).fetch("/");
  return (await accessLines())[0].err;
}

test("a long property of an error is cut between characters", async () => {
  const error = Object.assign(new Error("x"), { detail: `a${"😀".repeat(2000)}` });
  expect((await loggedError(error)).detail).toBe(`a${"😀".repeat(499)}`);
});

test("a message that other code has cut in a character is logged as well-formed text", async () => {
  const { message, stack } = await loggedError(new Error("a😀".slice(0, 2)));
  expect([message, stack.isWellFormed()]).toEqual(["a\ufffd", true]);
});

test("a set-up error cuts a value between characters", () => {
  const { message } = thrownBy(() => new ServeMux({ bodyLimit: "😀".repeat(80) }));
  expect(message).toContain(`not '${"😀".repeat(49)}.`);
});

test("the problem for an emoji outside quotes in JSON does not quote half of it", async () => {
  const call = await start(new ServeMux().post("/", (c) => c.readJson()));
  const { json } = await call("/", { body: '{"a":😀}', headers: { "content-type": "application/json" } });
  expect(json.detail).toBe("The body is not valid JSON: Unexpected text outside quotes.");
});

test.each([
  ["content-type", "text/é", '"text/é"'],
  ["content-type", "application/json; charset=é", '"é"'],
  ["content-encoding", `a${"😀".repeat(60)}`, `"a${"😀".repeat(49)}"`],
])("a 415 repeats %s: %s as it was sent", async (name, value, shown) => {
  const call = await start(new ServeMux().post("/", (c) => c.readJson()));
  const headers = { "content-type": "application/json", [name]: asUtf8(value) };
  expect((await call("/", { body: Buffer.from("{}"), headers })).json.detail).toContain(shown);
});

test.each([
  ["UTF-8", asUtf8("Café/1")],
  ["Latin-1", "Café/1"],
])("a User-Agent in %s is logged as it was sent", async (_, agent) => {
  const { mux, accessLines } = loggedMux();
  await (await start(mux))("/", { headers: { "user-agent": agent } });
  expect((await accessLines())[0].user.agent).toBe("Café/1");
});

test("over HTTP/2, a path and a query in unescaped UTF-8 are read and logged as they were sent", async () => {
  const { mux, accessLines } = loggedMux();
  mux.with(validate({ query: { q: string() } })).get("/{name}", (c) => [c.query.get("q"), c.input.query.q]);
  const call = await new Map(PROTOCOLS).get("HTTP/2")(mux);
  expect(JSON.parse((await call(asUtf8("/café?q=thé+vert"))).text)).toEqual(["thé vert", "thé vert"]);
  expect((await accessLines())[0].request.path).toBe("/café");
});
