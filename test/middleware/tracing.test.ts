import { once } from "node:events";
import http2 from "node:http2";
import { defineEnum, defineFlags, HttpError, ServeMux } from "enumux";
import { telemetryTag, tracing, validate } from "enumux/middleware";
import { expect, test } from "vitest";
import { listen, start } from "../support/http.ts";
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
