import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { defineEnum, defineFlags, HttpError, ServeMux } from "enumux";
import { cors, recover, telemetryTag, tracing, validate } from "enumux/middleware";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { loggedMux, start } from "../support/http.ts";

const Status = defineEnum("Status", { draft: 0, live: 1 }, { ignoreCase: true, acceptIds: true });
const Perm = defineFlags("Perm", { read: 1, write: 2 });

const of = fc.constantFrom;
const joined = (item, separator, maxLength) => fc.array(item, { maxLength }).map((items) => items.join(separator));
const noise = fc.string({
  maxLength: 6,
  unit: fc.integer({ min: 33, max: 126 }).map((code) => String.fromCharCode(code)),
});
const often = (usual, odd) => fc.oneof({ weight: 5, arbitrary: usual }, odd);

const segment = often(
  of("admin", "admin", "secret", "items", "files", "%61dmin", "ADMIN", "live", "legacy"),
  fc.oneof(
    of("", ".", "..", "%2e%2e", "..%2f", "%2f", "%", "%00", "%c0%ae", "\\", "..\\", ";x", "#", "__proto__"),
    noise,
  ),
);
const word = often(
  of("live", "DRAFT", "1", "read|write", "live,draft", ""),
  fc.oneof(of("%", "%ff", "+", "__proto__", "toString", "1e999"), noise),
);
const pair = fc
  .tuple(of("s", "s[]", "s[0]", "s[99999999999]", "p", "n", "__proto__", "s[a]", ""), word)
  .map((p) => p.join("="));
const target = fc
  .tuple(
    often(of("/"), of("//", "http://a.example/", "http://u@[::1]:1/", "http:///", "*", "")),
    joined(segment, "/", 3),
    often(of(""), of("/")),
    joined(pair, "&", 3),
  )
  .map(([start, path, slash, query]) => `${start}${path}${slash}${query && `?${query}`}`);

const field = fc.oneof(word, fc.jsonValue({ maxDepth: 2 }));
const jsonBody = fc.record(
  { s: field, p: fc.array(word), items: fc.array(fc.record({ kind: field })) },
  { requiredKeys: [] },
);
const text = fc.oneof(
  jsonBody.map((value) => JSON.stringify(value)),
  joined(pair, "&", 3),
  fc.json(),
);
const body = fc.oneof(
  text.map((value) => Buffer.from(value)),
  text.map((value) => gzipSync(value)),
  text.map((value) => Buffer.from(`\ufeff${value}`, "utf16le")),
  fc.uint8Array({ maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
);

const header = fc.oneof(
  ...Object.entries({
    "Content-Encoding": of("gzip", "br", "deflate", "identity", ",", "constructor"),
    "X-Status": word,
    "X-Logger-ID": noise,
    "X-Logger-Level": of("TRACE", "silent", "constructor", "10", "\xff"),
    "X-Forwarded-For": fc.oneof(of("1.1.1.1, ::1", "[", "fe80::1%eth0", ","), noise),
    Authorization: of("yes", "no"),
    Origin: of("https://a.example", "null", "\xe9"),
    "Access-Control-Request-Method": fc.oneof(of("GET", "post"), noise),
    Expect: of("100-continue"),
    traceparent: noise,
  }).map(([name, values]) => values.map((value) => `${name}: ${value}\r\n`)),
);

const request = fc
  .record({
    method: often(of("GET", "POST", "POST"), of("HEAD", "OPTIONS", "PUT", "CONNECT")),
    target: often(target, of("/items", "/items", "/admin/secret", "a.example:443")),
    host: often(of("x"), fc.oneof(of("a.example", "", "a/b", "[", ":"), noise)),
    type: often(
      of("application/json", "application/x-www-form-urlencoded"),
      of("application/json; charset=utf-16", "text/plain; charset=", "x; charset=iso-2022-kr"),
    ),
    headers: joined(header, "", 3),
    body,
  })
  .map(({ method, target, host, type, headers, body }) => {
    const head = `${method} ${target} HTTP/1.1\r\nHost: ${host}\r\nConnection: close\r\nContent-Type: ${type}\r\n${headers}`;
    return `${head}Content-Length: ${body.length}\r\n\r\n${body.toString("latin1")}`;
  });

function exchange(port, sent) {
  return new Promise((resolve) => {
    let received = "";
    const socket = connect(port, "127.0.0.1").setEncoding("latin1");
    socket.on("data", (chunk) => {
      received += chunk;
    });
    socket.on("error", () => {}).on("close", () => resolve(received));
    socket.write(sent, "latin1");
  });
}

test("thousands of generated requests get no 500, no hang and no way round a guard", async () => {
  const { mux, lines } = loggedMux({ trustProxy: ["127.0.0.1", "::1"], overlaps: "leftmost-literal" });
  mux.use(recover(), tracing(), telemetryTag({ enums: true }), cors({ origin: ["https://a.example"] }));
  const guard = (next) => (c) => (c.header("authorization") === "yes" ? next(c) : new HttpError(401));
  const secret = () => "TOP SECRET";
  mux.with(guard).mount("/admin", new ServeMux().all("/secret", secret).get("/{rest...}", secret));
  mux.with(guard).mount("/legacy", (_req, res) => res.end(secret()));
  mux.group("a.example").use(guard).all("/", secret);
  const query = { s: Status.list().optional(), p: Perm.optional(), n: z.coerce.number().optional() };
  const checked = mux.with(validate({ query, headers: { "x-status": Status.default("live") } }));
  checked.with(validate({ params: { s: Status } })).get("/items/{s}", (c) => c.input);
  checked.with(validate({ body: { s: Status.optional(), p: Perm.optional() } })).post("/{name}", (c) => c.input);
  checked.with(validate({ body: { items: [{ kind: Status }] } })).post("/{a}/{b}", (c) => c.input);
  mux.get("/files/{rest...}", (c) => ({ file: c.params.rest })).get("/{name}/", (c) => c.params);
  const { port } = await start(mux);

  const statuses = new Set();
  const waiting = fc.sample(request, { seed: 20261221, numRuns: 5000 });
  const client = async () => {
    for (let sent = waiting.pop(); sent; sent = waiting.pop()) {
      const received = await exchange(port, sent);
      const status = Number(/HTTP\/1.1 ([2-5]\d\d)/.exec(received)?.[1]);
      statuses.add(status);
      expect(status, sent).toBeLessThan(500);
      if (!sent.includes("Authorization: yes")) expect(received, sent).not.toContain("TOP SECRET");
      expect(received, sent).not.toMatch(/\r\nlocation: (?!\/)|\r\nlocation: \/[/\\]|"file":"(?:.*\/)?\.\.[/"]/i);
    }
  };
  await Promise.all(Array.from({ length: 8 }, client));

  expect([...statuses].sort()).toEqual([200, 204, 307, 400, 401, 404, 405, 415]);
  expect(lines.filter((line) => line.level >= 50)).toEqual([]);
  expect(Object.keys(Object.prototype)).toEqual([]);
});
