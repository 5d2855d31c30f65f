import { once } from "node:events";
import http2 from "node:http2";
import { defineEnum, defineFlags, HttpError, ServeMux } from "enumux";
import { telemetryTag, tracing, validate } from "enumux/middleware";
import { expect, test } from "vitest";
import { listen, loggedMux, start } from "../support/http.ts";
import { startSdk, testServerSpans } from "../support/telemetry.ts";

// Made before the SDK starts, as in a program whose imports come in that order.
const early = new ServeMux().use(tracing()).all("/", () => new HttpError(503));
const sdk = startSdk();

testServerSpans(sdk);

test("follows the conventions for odd methods, signatures and 5xx responses", async () => {
  await (await start(early))("/?a=1&sig=secret", { method: "PURGE", headers: { host: "[::1]:81", "user-agent": "u" } });
  const [span] = await sdk.spans();
  const bounded = {
    "http.request.method": "_OTHER",
    "http.response.status_code": 503,
    "error.type": "503",
    "network.protocol.version": "1.1",
    "url.scheme": "http",
  };
  expect(span.name).toBe("HTTP");
  expect(span.attributes).toMatchObject({
    ...bounded,
    "http.request.method_original": "PURGE",
    "url.query": "a=1&sig=REDACTED",
    "server.address": "::1",
    "server.port": 81,
    "client.address": "127.0.0.1",
    "user_agent.original": "u",
  });
  expect((await sdk.points())["http.server.request.duration"][0].attributes).toEqual(bounded);
});

const Status = defineEnum("Status", { open: { aliases: ["new"] }, held: { deprecated: true } }, { ignoreCase: true });
const Perm = defineFlags("Perm", ["read", "write"]);

function enumSite(options) {
  const fields = validate({ query: { status: Status, perm: Perm.optional() }, body: { items: [{ status: Status }] } });
  return start(new ServeMux().use(tracing(), telemetryTag(options), fields).post("/t", () => "ok"));
}
const enumAttributes = (span) =>
  Object.fromEntries(Object.entries(span.attributes).filter(([key]) => key.startsWith("enumux.")));

test("enums: true tags the span, and counts validation errors, deprecated members and aliases", async () => {
  const call = await enumSite({ enums: true });
  await call("/t?status=NEW&perm=write,read", {
    json: { items: [{ status: "held" }, { status: "OPEN" }, { status: "held" }] },
  });
  await call("/t?status=secret", { json: { items: [] } });
  await call("/t?status=open&status=open", { json: { items: [] } });
  expect((await sdk.spans(3)).map(enumAttributes)).toEqual([
    {
      "enumux.query.status": "open",
      "enumux.query.perm": ["read", "write"],
      "enumux.body.items.status": ["held", "open"],
    },
    {},
    {},
  ]);
  const points = await sdk.points();
  const counts = (name) => points[`enumux.enum.${name}`].map(({ value, attributes }) => [value, attributes]);
  const by = { "enumux.enum": "Status", "http.route": "/t" };
  expect(counts("refusals")).toEqual([[2, by]]);
  expect(counts("deprecated")).toEqual([[2, { ...by, "enumux.name": "held" }]]);
  expect(counts("aliases")).toEqual([[1, { ...by, "enumux.name": "new" }]]);
});

test("enums stay out unless asked for", async () => {
  await (await enumSite())("/t?status=new", { json: { items: [] } });
  expect((await sdk.spans()).map(enumAttributes)).toEqual([{}]);
  expect(Object.keys(await sdk.points())).toEqual(["http.server.request.duration"]);
});

test("an attribute holds at most 32 names, however many a request has", async () => {
  const names = Array.from({ length: 500 }, (_, i) => `m${i}`);
  const Many = defineEnum("Many", names);
  const fields = validate({ body: { list: Many.list(), rows: [{ one: Many }] } });
  const call = await start(new ServeMux().use(tracing(), telemetryTag({ enums: true }), fields).post("/", () => "ok"));
  await call("/", { json: { list: names, rows: names.map((one) => ({ one })) } });
  expect((await sdk.spans()).map(enumAttributes)).toEqual([
    { "enumux.body.list": names.slice(0, 32), "enumux.body.rows.one": names.slice(0, 32) },
  ]);
});

test("a query parameter that is named like a credential is hidden", async () => {
  await (await start(early))("/?page=2&access_token=abc&apiKey=def");
  expect((await sdk.spans())[0].attributes["url.query"]).toBe("page=2&access_token=REDACTED&apiKey=REDACTED");
});

test.each([
  ["flag&token=x", "flag&token=REDACTED"],
  ["a=&b==&sid=x&c=1", "a=&b==&sid=REDACTED&c=1"],
  ["AWSAccessKeyId=x&X-Amz-Credential=y", "AWSAccessKeyId=REDACTED&X-Amz-Credential=REDACTED"],
  ["next=https://user:x@a.example/?jwt=y", "next=https://REDACTED@a.example/?jwt=REDACTED"],
  ["author=token&page=2", "author=token&page=2"],
])("the query %s is recorded as %s", async (query, recorded) => {
  await (await start(early))(`/?${query}`);
  expect((await sdk.spans())[0].attributes["url.query"]).toBe(recorded);
});

test("HTTP/2 over TLS has the scheme https, on the span and on the metric", async () => {
  // A pre-shared key needs no certificate.
  const psk = Buffer.alloc(32, 1);
  const tls = { ciphers: "PSK+HIGH", maxVersion: "TLSv1.2" };
  const mux = new ServeMux().use(tracing()).get("/", async () => "ok");
  const { port } = await listen(http2.createSecureServer({ ...tls, pskCallback: () => psk }, mux.handler));
  const client = { ...tls, pskCallback: () => ({ psk, identity: "t" }), checkServerIdentity: () => {} };
  const session = http2.connect(`https://127.0.0.1:${port}`, client);
  await once(session.request({ ":path": "/" }).resume(), "close");
  const [span] = await sdk.spans();
  session.destroy();
  const [point] = (await sdk.points())["http.server.request.duration"];
  expect([span.attributes["url.scheme"], point.attributes["url.scheme"]]).toEqual(["https", "https"]);
});

const forwarded = (headers) =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [`x-forwarded-${name}`, value]));

test.each([
  ["127.0.0.1", { proto: "https", host: "app.example" }, "https app.example 443"],
  ["127.0.0.1", { proto: "HTTPS", port: "8443" }, "https backend 8443"],
  ["127.0.0.1", { proto: "wss", host: "[2001:db8::1]:8443", port: "443" }, "https 2001:db8::1 8443"],
  ["127.0.0.1", { proto: "gopher", host: "a/b?", port: "70000" }, "http backend 3000"],
  ["127.0.0.1", { for: "192.0.2.1", proto: "http, https", host: "a.example, b.example" }, "https b.example 443"],
  [
    "127.0.0.1, 10.0.0.0/8",
    { for: "192.0.2.9, 192.0.2.1, 10.0.0.1", proto: "https, http", host: "a.example, b.example, inner" },
    "https b.example 443",
  ],
  ["10.0.0.0/8", { proto: "https", host: "app.example", port: "443" }, "http backend 3000"],
  [undefined, { proto: "https", host: "app.example", port: "443" }, "http backend 3000"],
])("under trustProxy %j, the forwarded %j is recorded as %s", async (trustProxy, headers, recorded) => {
  const call = await start(new ServeMux({ trustProxy }).use(tracing()));
  await call("/", { headers: { host: "backend:3000", ...forwarded(headers) } });
  const [{ attributes }] = await sdk.spans();
  expect(["url.scheme", "server.address", "server.port"].map((key) => attributes[key]).join(" ")).toBe(recorded);
  const [point] = (await sdk.points())["http.server.request.duration"];
  expect(point.attributes["url.scheme"]).toBe(recorded.split(" ")[0]);
});

class DbDown extends Error {}
class ReplicaDown extends DbDown {}
class BadRow extends TypeError {}
class Upstream extends HttpError {}

test.each([
  ["DbDown", new DbDown("x")],
  ["ReplicaDown", new ReplicaDown("x")],
  ["BadRow", new BadRow("x")],
  ["Upstream", new Upstream(502)],
  ["Chosen", Object.assign(new DbDown("x"), { name: "Chosen" })],
  ["TimeoutError", new DOMException("x", "TimeoutError")],
  ["Error", new (class extends Error {})("x")],
  ["Error", "only text"],
])("error.type is %s, on the span and on the metric (%#)", async (type, thrown) => {
  await (
    await start(
      loggedMux()
        .mux.use(tracing())
        .get("/", () => Promise.reject(thrown)),
    )
  )("/");
  const [span] = await sdk.spans();
  const [point] = (await sdk.points())["http.server.request.duration"];
  expect([span.attributes["error.type"], point.attributes["error.type"]]).toEqual([type, type]);
});

test("a User-Agent in UTF-8 is recorded as it was sent", async () => {
  await (await start(early))("/", { headers: { "user-agent": Buffer.from("Café/1").toString("latin1") } });
  expect((await sdk.spans())[0].attributes["user_agent.original"]).toBe("Café/1");
});
