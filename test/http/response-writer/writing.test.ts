// What reaches the wire when a whole response is written.

import { createServer } from "node:http";
import compression from "compression";
import { ServeMux } from "enumux";
import { timeout } from "enumux/middleware";
import express from "express";
import { expect, test } from "vitest";
import { gate, listen, start } from "../../support/http.ts";

const GET = (path, ...headers) => [`GET ${path} HTTP/1.1`, "Host: x", ...headers, "", ""].join("\r\n");
const bodiesOf = (received) =>
  received
    .split(/HTTP\/1\.1 \d{3}/)
    .slice(1)
    .map((response) => response.split("\r\n\r\n")[1]);

test.each([
  ["ASCII", "plain"],
  ["other text", "grüße 😀"],
  ["long text", "ü".repeat(50_000)],
  ["bytes", Buffer.from([0, 0xff, 0xc3])],
])("a header has the same bytes before a body of %s", async (_, body) => {
  const mux = new ServeMux().get("/", (c) => {
    c.setHeader("x-town", "Köln");
    return body;
  });
  const { headers, bytes } = await (await start(mux))("/");
  expect(headers["x-town"]).toBe("Köln");
  expect(bytes.equals(Buffer.from(body))).toBe(true);
});

test("pipelined responses come whole and in order, to a client that has finished sending", async () => {
  const call = await start(new ServeMux().get("/{n}", (c) => c.params.n.repeat(Number(c.params.n))));
  const client = call.open();
  client.socket.end([3, 1, 2].map((n) => GET(`/${n}`)).join(""));
  expect(bodiesOf(await client.closed)).toEqual(["333", "1", "22"]);
});

test("nothing can be added to a response that waits for its turn", async () => {
  const held = gate();
  const mux = new ServeMux().get("/slow", () => held.then(() => "first")).get("/last", () => "third");
  mux.get("/twice", (c) => {
    setImmediate(() => {
      c.res.end("extra");
      held.release();
    });
    return "second";
  });
  const client = (await start(mux)).open();
  client.write(GET("/slow") + GET("/twice") + GET("/last", "Connection: close"));
  expect(bodiesOf(await client.closed)).toEqual(["first", "second", "third"]);
});

test("nothing can be added to an error response whose request is still arriving", async () => {
  let res;
  const mux = new ServeMux().get("/next", () => "next");
  mux.with(timeout(1)).post("/", (c) => {
    res = c.res;
    return res;
  });
  const client = (await start(mux)).open();
  client.write("POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 2\r\n\r\na");
  await client.until('ms."}');
  res.write("extra");
  res.end("extra");
  client.write(`b${GET("/next", "Connection: close")}`);
  expect(bodiesOf(await client.closed)).toEqual([expect.stringMatching(/^\{.*\}$/), "next"]);
});

test.each(["gzip", "identity"])("a response ends under an outer app's compression (%s)", async (coding) => {
  const app = express().use(compression({ threshold: 0 }), new ServeMux().get("/", () => "short").handler);
  const call = await listen(createServer(app));
  const response = await fetch(`http://127.0.0.1:${call.port}`, { headers: { "accept-encoding": coding } });
  expect(response.headers.get("content-encoding") ?? "identity").toBe(coding);
  expect(await response.text()).toBe("short");
});

test("HEAD works on a server that rejects a body for it", async () => {
  const { handler } = new ServeMux().get("/", () => "short");
  const call = await listen(createServer({ rejectNonStandardBodyWrites: true }, handler));
  expect(await call("/", { method: "HEAD" })).toMatchObject({ status: 200, headers: { "content-length": "5" } });
});
