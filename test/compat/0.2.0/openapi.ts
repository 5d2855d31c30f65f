// A documented service, with a guard of its own that lists its problems.

import assert from "node:assert/strict";
import { EnumRegistry, HttpError, type Middleware, ServeMux } from "enumux";
import { integer, string } from "enumux/fields";
import { csrf, rateLimit, responds, validate } from "enumux/middleware";
import {
  type CatalogEntry,
  type CatalogOptions,
  type DescribeOptions,
  describe,
  docs,
  enumCatalog,
  type OpenApiDocument,
  type OpenApiOptions,
  openapi,
} from "enumux/openapi";

const enums = new EnumRegistry();
const Status = enums.define("Status", {
  open: 1,
  closed: { id: 2, labels: { de: "Geschlossen" }, meta: { color: "grey" } },
});

const guard = (): Middleware => (next) => (c) => (c.header("authorization") ? next(c) : new HttpError(401));
const signedIn = Object.assign(guard(), { declares: { refuses: { statuses: { 401: "Not signed in" }, except: [] } } });
const writers = Object.assign(guard(), { declares: { refuses: { statuses: { 402: "Not paid" }, except: ["GET"] } } });
const unlocked = Object.assign(guard(), { declares: { refuses: { statuses: { 423: "Locked" } } } });

const listing: DescribeOptions = {
  summary: "List tickets",
  operationId: "list",
  tags: ["tickets"],
  security: [{ token: [] }],
};
const options: OpenApiOptions = {
  title: "Tickets",
  version: "1.0.0",
  servers: [{ url: "/api" }],
  securitySchemes: { token: { type: "http", scheme: "bearer" } },
  problem: { extras: { traceId: string() } },
};
const withMeta: CatalogOptions = { meta: true };

const mux = new ServeMux();
const api = mux.with(signedIn, writers, csrf());
api
  .with(describe(listing), validate({ query: { status: Status } }), responds({ 200: { status: Status } }))
  .get("/tickets", (c) => c.input.query);
api
  .with(unlocked, rateLimit({ limiter: { consume: async () => {} } }), validate({ body: { id: integer() } }))
  .with(describe({ responses: { 201: { id: integer() }, 409: "Taken" } }))
  .post("/tickets", (c) => c.input.body);
mux.with(describe({ hidden: true })).get("/health", () => "ok");
mux.mount("/docs", docs(mux, options));
mux.mount("/enums", enumCatalog(enums, withMeta));

const document: OpenApiDocument = openapi(mux, options);
assert.match(document.openapi, /^3\./);
assert.deepEqual(document.info, { title: "Tickets", version: "1.0.0" });
assert.deepEqual(Object.keys(document.paths), ["/tickets"]);
assert.deepEqual(document.components.schemas.Status?.enum, ["open", "closed"]);
assert.deepEqual(document.components.securitySchemes, options.securitySchemes);

const { get, post } = document.paths["/tickets"] ?? {};
assert.deepEqual(
  [get?.summary, get?.operationId, get?.tags, get?.security],
  ["List tickets", "list", ["tickets"], [{ token: [] }]],
);
assert.deepEqual(Object.keys(get?.responses ?? {}), ["200", "400", "401"]);
assert.deepEqual(Object.keys(post?.responses ?? {}), ["201", "400", "401", "402", "403", "409", "423", "429"]);
assert.deepEqual(
  [401, 402, 409].map((status) => post?.responses[status]?.description),
  ["Not signed in", "Not paid", "Taken"],
);
assert.deepEqual(get?.responses[200]?.content?.["application/json"]?.schema, {
  type: "object",
  properties: { status: { $ref: "#/components/schemas/Status" } },
  required: ["status"],
});

assert.equal((await mux.fetch("/tickets?status=open")).status, 401);
assert.deepEqual(await (await mux.fetch("/docs/openapi.json")).json(), document);
assert.match(await (await mux.fetch("/docs")).text(), /<title>Tickets/);

const catalog = await mux.fetch("/enums/Status", { headers: { "accept-language": "de-AT" } });
const entry: CatalogEntry = {
  typeName: "Status",
  kind: "enum",
  members: [
    { name: "open", label: "open", deprecated: false },
    { name: "closed", label: "Geschlossen", deprecated: false, meta: { color: "grey" } },
  ],
};
assert.deepEqual(await catalog.json(), entry);
