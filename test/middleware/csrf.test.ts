import { ServeMux } from "enumux";
import { cors, csrf } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { start, thrownBy } from "../support/http.ts";
import { PROTOCOLS } from "../support/protocols.ts";

const OTHER = "https://other.example";
const guarded = (options) => new ServeMux().use(csrf(options)).all("/", () => "done");
const from = (site, origin) => ({ ...(site && { "sec-fetch-site": site }), ...(origin !== undefined && { origin }) });

describe.each(PROTOCOLS)("over %s", (protocol, serving) => {
  const hostHeader = protocol === "HTTP/2" ? ":authority" : "host";

  test.each([
    [undefined, undefined, "app.example", 200],
    ["same-origin", "https://app.example", "10.0.0.1:3000", 200],
    ["same-origin", "null", "app.example", 200],
    ["none", undefined, "app.example", 200],
    ["same-site", "https://blog.app.example", "app.example", 403],
    ["cross-site", undefined, "app.example", 403],
    ["cross-site", "http://app.example", "app.example", 403],
    ["unheard-of", undefined, "app.example", 403],
    [undefined, "https://app.example", "app.example", 200],
    [undefined, "https://app.example", "APP.example:443", 200],
    [undefined, "http://app.example:3000", "app.example:3000", 200],
    [undefined, "http://[::1]:3000", "[::1]:3000", 200],
    [undefined, "http://app.example:3001", "app.example:3000", 403],
    [undefined, "http://app.example", "app.example:443", 403],
    [undefined, "https://blog.app.example", "app.example", 403],
    [undefined, "https://app.example.other.example", "app.example", 403],
    [undefined, "https://other.example@app.example", "app.example", 403],
    [undefined, "extension://app.example", "app.example", 403],
    [undefined, "null", "app.example", 403],
    [undefined, "", "app.example", 403],
  ])("Sec-Fetch-Site %j and Origin %j, to the host %s, give %i", async (site, origin, host, status) => {
    const call = await serving(guarded());
    const headers = { ...from(site, origin), [hostHeader]: host };
    expect((await call("/", { method: "POST", headers })).status).toBe(status);
  });
});

test("only safe methods pass from another origin, and no rejected request reaches the handler", async () => {
  const handled = [];
  const call = await start(new ServeMux().use(csrf()).all("/", (c) => handled.push(c.method)));
  const headers = from("cross-site", OTHER);
  for (const method of ["GET", "HEAD", "OPTIONS"]) expect((await call("/", { method, headers })).status).toBe(200);
  for (const method of ["POST", "PUT", "PATCH", "DELETE", "PURGE"]) {
    const { json } = await call("/", { method, headers });
    expect(json).toMatchObject({ status: 403, detail: expect.stringContaining("another origin") });
  }
  expect(handled).toEqual(["GET", "HEAD", "OPTIONS"]);
});

test.each([
  [OTHER, 200],
  ["capacitor://localhost", 200],
  ["http://other.example", 403],
  ["https://other.example:8443", 403],
  ["https://a.other.example", 403],
  [undefined, 403],
])("with a list of trusted origins, %s gets %i", async (origin, status) => {
  const mux = guarded({ trusted: ["https://Other.example:443", "capacitor://localhost"] });
  for (const site of origin ? ["cross-site", "same-site", undefined] : ["cross-site"]) {
    expect((await mux.fetch("/", { method: "POST", headers: from(site, origin) })).status).toBe(status);
  }
});

test("an origin that cors allows is not thereby trusted, but can read the 403", async () => {
  const mux = new ServeMux().use(cors({ origin: OTHER }), csrf()).post("/", () => "done");
  const { status, headers } = await mux.fetch("/", { method: "POST", headers: from("cross-site", OTHER) });
  expect([status, headers.get("access-control-allow-origin")]).toEqual([403, OTHER]);
});

test.each([[["*"]], [["null"]], [["other.example"]], [[`${OTHER}/`]], [["https://*.example"]], [OTHER]])(
  "trusted: %j is rejected at set-up",
  (trusted) => {
    expect(thrownBy(() => csrf({ trusted }))).toMatchObject({
      code: "invalid_option",
      message: expect.stringContaining(`${trusted}`),
    });
  },
);

test("QUERY is safe, so another origin that cors allows may send it", async () => {
  const call = await start(new ServeMux().use(cors({ origin: OTHER }), csrf()).all("/", (c) => c.readText()));
  const headers = from("cross-site", OTHER);
  const preflight = await call("/", {
    method: "OPTIONS",
    headers: { ...headers, "access-control-request-method": "QUERY" },
  });
  expect(preflight.headers["access-control-allow-methods"]).toBe("QUERY");
  expect(await call("/", { method: "QUERY", headers, body: "a" })).toMatchObject({ status: 200, text: "a" });
});

test.each([
  [true, 200, undefined],
  [false, 403, expect.stringContaining('"https://app.example" is not this server\'s, "http://inner:3000"')],
])("behind a proxy that rewrites Host, trustProxy: %s gives %i", async (trustProxy, status, detail) => {
  const call = await start(new ServeMux({ trustProxy }).use(csrf()).post("/", () => ({})));
  const headers = { origin: "https://app.example", host: "inner:3000", "x-forwarded-host": "app.example" };
  const response = await call("/", { method: "POST", headers });
  expect([response.status, response.json.detail]).toEqual([status, detail]);
});
