import { HttpError, ServeMux } from "enumux";
import { cors } from "enumux/middleware";
import { expect, test } from "vitest";
import { start, thrownBy } from "../support/http.ts";

const APP = "https://app.example";

async function site(options) {
  const mux = new ServeMux().get("/outside", () => "outside");
  const api = mux.group("/api").use(cors(options));
  api.get("/open", () => "open");
  api.with(() => () => new HttpError(401)).put("/guarded", () => "never");
  const call = await start(mux);
  return async (path, headers, method) => {
    const response = await call(path, { headers, method });
    const relevant = Object.entries(response.headers).filter(([name]) => /^access-control-|^vary$/.test(name));
    return {
      status: response.status,
      ...Object.fromEntries(relevant.map(([name, value]) => [name.replace("access-control-", ""), value])),
    };
  };
}

const preflight = (origin) => ({
  origin,
  "access-control-request-method": "PUT",
  "access-control-request-headers": "authorization",
});

test("on a group, it responds to the preflights of that group alone, before any guard", async () => {
  const call = await site();
  expect(await call("/api/guarded", preflight(APP), "OPTIONS")).toEqual({
    status: 204,
    "allow-origin": "*",
    "allow-methods": "PUT",
    "allow-headers": "authorization",
    vary: "Access-Control-Request-Method, Access-Control-Request-Headers",
  });
  expect(await call("/outside", preflight(APP), "OPTIONS")).toEqual({ status: 204 });
});

test("a listed origin may read responses and problems, and no other may", async () => {
  const call = await site({ origin: [APP], credentials: true, exposeHeaders: ["X-Total"] });
  const allowed = { "allow-origin": APP, "allow-credentials": "true", "expose-headers": "X-Total", vary: "Origin" };
  expect(await call("/api/open", { origin: APP })).toEqual({ status: 200, ...allowed });
  expect(await call("/api/guarded", { origin: APP }, "PUT")).toEqual({ status: 401, ...allowed });
  expect(await call("/api/open", { origin: `${APP}.other.example` })).toEqual({ status: 200, vary: "Origin" });
  expect(await call("/api/open", {})).toEqual({ status: 200, vary: "Origin" });
  expect(Object.keys(await call("/api/guarded", preflight("null"), "OPTIONS"))).toEqual(["status", "vary"]);
});

test("a preflight gets the stated methods, headers and age", async () => {
  const call = await site({
    origin: (origin) => origin === APP,
    methods: ["get", "PUT"],
    allowHeaders: ["X-A"],
    maxAge: 0,
  });
  expect(await call("/api/guarded", preflight(APP), "OPTIONS")).toMatchObject({
    "allow-origin": APP,
    "allow-methods": "GET, PUT",
    "allow-headers": "X-A",
    "max-age": "0",
  });
});

test.each([
  { credentials: true },
  { origin: "*", credentials: true },
  { origin: [APP, "*"], credentials: true },
  { origin: `${APP}/` },
  { origin: "https://*.example" },
  { methods: ["GET\r\n"] },
])("rejects %j", (options) => {
  expect(thrownBy(() => cors(options)).code).toBe("invalid_option");
});

test("a listener that is mounted above a route gets only its own preflights", async () => {
  const mux = new ServeMux().mount("/", (req, res) => res.end(`legacy ${req.method}`));
  mux.with(cors()).put("/api/x", () => "new");
  const call = await start(mux);
  const ask = (path) => call(path, { method: "OPTIONS", headers: preflight(APP) });
  expect(await ask("/api/x")).toMatchObject({ status: 204, headers: { "access-control-allow-methods": "PUT" } });
  expect((await ask("/old")).text).toBe("legacy OPTIONS");
});

test.each([
  ["https://a.example:443", "https://a.example"],
  ["HTTP://A.example:80", "http://a.example"],
  ["https://a.example:80", "https://a.example:80"],
  ["https://bücher.example", "https://xn--bcher-kva.example"],
  ["http://[0:0:0:0:0:0:0:1]:3000", "http://[::1]:3000"],
  ["capacitor://localhost", "capacitor://localhost"],
])("the origin %s is compared as a browser sends it", async (origin, sent) => {
  const call = await start(new ServeMux().use(cors({ origin })).get("/", () => "ok"));
  expect((await call("/", { headers: { origin: sent } })).headers["access-control-allow-origin"]).toBe(sent);
});
