// A service that declares its requests and responses, tested with no port and then served.

import assert from "node:assert/strict";
import {
  type Context,
  defineEnum,
  type Handler,
  HttpError,
  type Listener,
  type MountOptions,
  type MuxOptions,
  type Params,
  type Problem,
  type ReadOptions,
  type RouteInfo,
  type RouteMatch,
  type Router,
  ServeMux,
  type ServeOptions,
  type Serving,
  SetupError,
  serve,
} from "enumux";
import { boolean, dateTime, file, integer, string } from "enumux/fields";
import {
  type FieldError,
  type Input,
  logging,
  type RespondsOptions,
  type Responses,
  responds,
  type Shape,
  type ValidateOptions,
  validate,
} from "enumux/middleware";
import { pino } from "pino";
import { z } from "zod";

const Status = defineEnum("Status", { open: { aliases: ["new"] }, closed: {} });
const ticket = {
  id: integer(),
  title: string({ max: 20 }),
  status: Status,
  due: dateTime().optional(),
} satisfies Shape;
const row = { id: 1, title: "Jam", status: Status.parse("open"), due: new Date(0), secret: "x" };
const sentRow = { id: 1, title: "Jam", status: "open", due: "1970-01-01T00:00:00.000Z" };

const errors: (Omit<FieldError, "code"> & { code: string })[] = [];
const options: MuxOptions = { bodyLimit: 10_000, onProblem: (problem) => void errors.push(...(problem.errors ?? [])) };
const lines: { mismatch?: { pointer: string } }[] = [];
const logger = pino({}, { write: (line: string) => void lines.push(JSON.parse(line)) });
const mux = new ServeMux(options).use(logging({ logger }));

const search = {
  query: {
    status: Status.list().optional(),
    limit: integer({ max: 100 }).default(20),
    "filter[owner]": string().optional(),
  },
  headers: { "x-draft": boolean().default(false) },
} satisfies ValidateOptions;
const summary = ({ query, headers }: Input<typeof search>) => ({ ...query, draft: headers["x-draft"] });
mux.with(validate(search)).get("/search", (c) => summary(c.input));

const found = { 200: ticket, 404: "No such ticket" } satisfies Responses;
mux
  .with(validate({ params: { id: integer() } }), responds(found))
  .get("/tickets/{id}", (c) => (c.input.params.id === 1 ? row : new HttpError(404)));
mux.with(responds({ 200: [ticket] })).get("/tickets", async () => [row]);
mux
  .with(
    validate({ body: { title: z.string().min(3), status: Status.default("open") } }),
    responds({ 201: ticket, 409: { holder: string() } }),
  )
  .post("/tickets", (c) => {
    if (c.input.body.title !== "Taken") return { id: 2, ...c.input.body };
    c.status = 409;
    return { holder: "ada" };
  });
mux.with(responds({ 204: null })).delete("/tickets/{id}", () => {});

const owner = { email: "a@example.com", token: "t" };
mux
  .with(
    validate({ query: z.object({ copies: z.number().default(1) }) }),
    responds({ 200: z.object({ copies: z.number(), owner: z.object({ email: z.email() }) }) }),
  )
  .get("/print", (c) => ({ copies: c.input.query.copies, owner }));

const adopting: RespondsOptions = { onMismatch: "log" };
mux.with(responds({ 200: { id: integer() } }, adopting)).get("/logged", () => ({ id: 1.5, secret: "x" }));
// @ts-expect-error: "opne" is not a Status.
mux.with(responds({ 200: { status: Status } })).get("/wrong", () => ({ status: "opne" }));

mux
  .with(validate({ body: { status: Status, photo: file({ maxBytes: 100 }) }, bodyLimit: 20_000 }))
  .post("/photos", async (c) => {
    const { status, photo } = c.input.body;
    return [status, photo.name, await photo.text()];
  });

const small: ReadOptions = { limit: 4 };
const note: Handler<Context<Params<"/notes/{id}">>> = async (c) => `${c.params.id} ${await c.readText(small)}`;
mux.put("/notes/{id}", note);

function version<Has, Result>(router: Router<Has, Result>) {
  return router.group("/v1");
}
version(mux.with(responds({ 200: { id: integer() } }))).get("/first", () => row);

const legacy: Listener = (req, res) => res.end(`legacy ${req.url}`);
const apart: MountOptions = { inherit: false };
mux.mount("/legacy", legacy, apart);

async function call(path: string, init?: RequestInit): Promise<[number, unknown]> {
  const response = await mux.fetch(path, init);
  const isJson = response.headers.get("content-type")?.includes("json");
  return [response.status, await (isJson ? response.json() : response.text())];
}
const post = (value: unknown) => ({
  method: "POST",
  headers: { "content-type": "application/json" },
  body: JSON.stringify(value),
});

assert.deepEqual(await call("/search?status=new,closed&filter[owner]=ada", { headers: { "x-draft": "on" } }), [
  200,
  { status: ["open", "closed"], limit: 20, "filter[owner]": "ada", draft: true },
]);
assert.deepEqual(await call("/tickets/1"), [200, sentRow]);
assert.deepEqual(await call("/tickets"), [200, [sentRow]]);
const missing: Problem = { type: "about:blank", title: "Not Found", status: 404 };
assert.deepEqual(await call("/tickets/2"), [404, missing]);
assert.deepEqual(await call("/tickets", post({ title: "Leak", status: "new" })), [
  201,
  { id: 2, title: "Leak", status: "open" },
]);
assert.deepEqual(await call("/tickets", { method: "POST", body: new URLSearchParams({ title: " Taken " }) }), [
  409,
  { holder: "ada" },
]);
assert.deepEqual(await call("/tickets/1", { method: "DELETE" }), [204, ""]);
assert.deepEqual(await call("/print?copies=2"), [200, { copies: 2, owner: { email: "a@example.com" } }]);
assert.deepEqual(await call("/v1/first"), [200, { id: 1 }]);
assert.deepEqual(await call("/legacy/a"), [200, "legacy /a"]);
assert.deepEqual(await call("/notes/7", { method: "PUT", body: "hi" }), [200, "7 hi"]);
assert.equal((await call("/notes/7", { method: "PUT", body: "too long" }))[0], 413);

const form = new FormData();
form.set("status", "new");
form.set("photo", new File(["png"], "desk.png", { type: "image/png" }));
assert.deepEqual(await call("/photos", { method: "POST", body: form }), [200, ["open", "desk.png", "png"]]);

assert.equal((await call("/tickets", post({ title: "Leak", status: "opne" })))[0], 400);
assert.deepEqual(
  errors.map((error) => [
    error.in,
    error.name,
    error.pointer,
    error.code,
    error.received,
    error.suggestion,
    error.allowed,
  ]),
  [["body", "status", "/status", "invalid_value", "opne", "open", ["open", "closed"]]],
);

assert.deepEqual(await call("/logged"), [200, { id: 1.5 }]);
assert.equal((await call("/wrong"))[0], 500);
assert.deepEqual(
  lines.flatMap((line) => line.mismatch?.pointer ?? []),
  ["/id", "/status"],
);

const routes: readonly RouteInfo[] = mux.routes();
assert.ok(routes.some(({ method, path }) => method === "DELETE" && path === "/tickets/{id}"));
const match: RouteMatch | undefined = mux.match("GET", "/tickets/7");
assert.deepEqual([match?.route, match?.params.id], ["/tickets/{id}", "7"]);
assert.throws(
  () => mux.get("/tickets", () => []),
  (error) => error instanceof SetupError && error.code === "duplicate_route",
);

const local: ServeOptions = { port: 0, host: "127.0.0.1", signals: false };
const serving: Serving = await serve(mux, local);
assert.deepEqual(await (await fetch(new URL("/tickets/1", serving.url))).json(), sentRow);
await serving.close();
