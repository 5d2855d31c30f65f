import { EnumCache, EnumRegistry, ServeMux } from "enumux";
import { cors } from "enumux/middleware";
import { type CatalogEntry, type CatalogOptions, enumCatalog } from "enumux/openapi";
import { expect, test } from "vitest";
import { documentOf, setupError, urlOf } from "./support.ts";

async function start(options?: CatalogOptions, mux = new ServeMux()) {
  const registry = new EnumRegistry();
  registry.define(
    "Status",
    {
      open: { labels: { de: "Offen", de_AT: "Offen (AT)", fr: "Ouvert", en: "open" }, meta: { cost: 5n } },
      closed: { labels: { de: "Zu" }, description: "Done with", deprecated: "Use open" },
    },
    { description: "Where a ticket stands" },
  );
  registry.defineFlags("Wide", { top: 2n ** 63n });
  const url = await urlOf(mux.mount("/enums", enumCatalog(registry, options)).handler);
  const get = (path: string, headers = {}) => fetch(`${url}/enums${path}`, { headers });
  const entry = async (path: string, headers = {}) => (await (await get(path, headers)).json()) as CatalogEntry;
  return { mux, registry, get, entry };
}

test("the catalog has every enum by type name, without ids or meta", async () => {
  const { get, entry } = await start();
  const status = {
    typeName: "Status",
    kind: "enum",
    description: "Where a ticket stands",
    members: [
      { name: "open", label: "open", deprecated: false },
      { name: "closed", label: "closed", description: "Done with", deprecated: "Use open" },
    ],
  };
  expect(await entry("/Status")).toEqual(status);
  expect(await entry("")).toEqual({
    Status: status,
    Wide: { typeName: "Wide", kind: "flags", members: [{ name: "top", label: "top", deprecated: false }] },
  });
  expect((await get("")).headers.get("content-type")).toBe("application/json; charset=utf-8");
});

test("meta is shown when the service asks for it, and no request can", async () => {
  expect((await (await start({ meta: true })).entry("/Status")).members[0]?.meta).toEqual({ cost: "5" });
  expect((await (await start()).entry("/Status?meta=true")).members[0]).not.toHaveProperty("meta");
});

test.each([
  ["de", ["Offen", "Zu"]],
  ["DE-at", ["Offen (AT)", "Zu"]],
  ["de-CH-1996", ["Offen", "Zu"]],
  ["de;q=0.5, fr", ["Ouvert", "Zu"]],
  ["en, de ; q=0.1", ["open", "Zu"]],
  ["de;q=0, fr;q=0.2", ["Ouvert", "closed"]],
  ["de-AT, de;q=0", ["Offen (AT)", "closed"]],
  ["ja, *;q=0.5", ["open", "closed"]],
  [";;,q=,__proto__,constructor,de;q=x,fr;q=1.2.3", ["open", "closed"]],
  [`${"a-".repeat(4000)}a,fr`, ["Ouvert", "closed"]],
])("each member takes its best label for Accept-Language %#", async (header, labels) => {
  const { members } = await (await start()).entry("/Status", { "accept-language": header });
  expect(members.map(({ label }) => label)).toEqual(labels);
});

test.each(["/Nothing", "/__proto__", "/constructor", "/status"])("%s is a 404 problem", async (path) => {
  const response = await (await start()).get(path);
  expect([response.status, response.headers.get("content-type")]).toEqual([404, "application/problem+json"]);
});

test("a client that has the response gets a 304, for its own language only", async () => {
  const { get } = await start();
  const etag = (await get("/Status", { "accept-language": "de" })).headers.get("etag");
  for (const held of [etag, `W/${etag}`, `"other", ${etag}`, "*"]) {
    const response = await get("/Status", { "accept-language": "de", "if-none-match": held });
    expect([response.status, await response.text()]).toEqual([304, ""]);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      etag,
      vary: "Accept-Language",
      "cache-control": "no-cache",
    });
  }
  expect((await get("/Status", { "accept-language": "fr", "if-none-match": etag })).status).toBe(200);
});

test("a later enum, and each change to a cache, shows at once under a new ETag", async () => {
  const { registry, get, entry } = await start();
  const Team = new EnumCache("Team");
  registry.register(Team);
  const etag = (await get("")).headers.get("etag");
  Team.set(7, "core");
  expect((await get("", { "if-none-match": etag })).status).toBe(200);
  expect(await entry("/Team")).toMatchObject({ kind: "cache", members: [{ name: "core" }] });
});

test("the Vary and Cache-Control of middleware are kept", async () => {
  const mux = new ServeMux().use(cors({ origin: ["https://app.example"] }), (next) => (c) => {
    c.setHeader("cache-control", "max-age=60");
    return next(c);
  });
  const { headers } = await (await start({}, mux)).get("");
  expect([headers.get("vary"), headers.get("cache-control")]).toEqual(["Origin, Accept-Language", "max-age=60"]);
});

test("the catalog is not in the document", async () => {
  expect((await documentOf((await start()).mux)).paths).toEqual({});
});

test("a wrong argument throws at set-up", () => {
  expect(() => enumCatalog([] as never)).toThrow(setupError("invalid_option", /expected an EnumRegistry/));
  expect(() => enumCatalog(new EnumRegistry(), { metas: true } as never)).toThrow(
    setupError("invalid_option", /metas/),
  );
});

test("a NULL label is passed over, as label() does", async () => {
  const { registry, entry } = await start();
  const labels = { "de-AT": null as never, de: "Vertrieb" };
  registry.register(new EnumCache("Team").replace([{ id: 1, name: "sales", labels }]));
  expect((await entry("/Team", { "accept-language": "de-AT" })).members[0]?.label).toBe("Vertrieb");
});
