import { createRequire } from "node:module";
import { ServeMux } from "enumux";
import { csrf } from "enumux/middleware";
import { expect, test } from "vitest";
import { start } from "../../support/http.ts";

async function statusOf(trustProxy, headers, guard = csrf()) {
  const call = await start(new ServeMux({ trustProxy }).use(guard).post("/", () => "done"));
  return (await call("/", { method: "POST", headers: { host: "backend:3000", ...headers } })).status;
}

test.each([
  ["127.0.0.1", "https://app.example", { "x-forwarded-host": "app.example" }, 200],
  ["127.0.0.1", "https://app.example:8443", { "x-forwarded-host": "app.example", "x-forwarded-port": "8443" }, 200],
  ["127.0.0.1", "https://app.example:8443", { host: "app.example", "x-forwarded-port": "8443" }, 200],
  ["127.0.0.1", "http://backend:3000", { "x-forwarded-host": "app.example" }, 200],
  ["127.0.0.1", "https://app.example:8443", { "x-forwarded-host": "app.example" }, 403],
  ["127.0.0.1", "https://other.example", { "x-forwarded-host": "other.example, app.example" }, 403],
  ["127.0.0.1", "wss://app.example", { "x-forwarded-host": "app.example" }, 403],
  ["10.0.0.0/8", "https://app.example", { "x-forwarded-host": "app.example" }, 403],
  [undefined, "https://app.example", { "x-forwarded-host": "app.example" }, 403],
])("under trustProxy %j, the origin %s with %j gets %i", async (trustProxy, origin, headers, status) => {
  expect(await statusOf(trustProxy, { origin, ...headers })).toBe(status);
});

test("csrf() of another installed copy compares the origin with Host", async () => {
  const other = createRequire(import.meta.url)("enumux/middleware");
  expect(await statusOf(false, { origin: "http://backend:3000" }, other.csrf())).toBe(200);
  expect(await statusOf(false, { origin: "http://other.example" }, other.csrf())).toBe(403);
});
