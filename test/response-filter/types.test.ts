import { expect, test } from "vitest";
import { expectTypes, typecheck } from "../support/typecheck.ts";

const HEAD = `
  import { type Context, defineEnum, EnumRegistry, type Handler, HttpError, type Middleware, type Router, ServeMux, serve } from "enumux";
  import { dateTime, integer, object, string, variants } from "enumux/fields";
  import { logging, responds, validate } from "enumux/middleware";
  const Status = defineEnum("Status", { open: 1, closed: 2 });
  const ticket = { id: integer(), status: Status };
  const mux = new ServeMux();
  const tickets = mux.with(responds({ 200: ticket, 404: "No such ticket" }));
  declare const row: { id: number; status: "open" | "closed"; passwordHash: string };
  declare const maybe: typeof row | undefined;
  declare const auth: Middleware<{ user: { id: number } }>;
`;

test("right responses compile, and wrong ones do not", () =>
  expectTypes(`${HEAD}
    import { createReadStream } from "node:fs";
    import { z } from "zod";
    class Entity { id = 1; #status = "open" as const; get status() { return this.#status; } save() {} }
    tickets
      .get("/", () => ({ id: 1, status: "open" }))
      .get("/", async () => ({ id: 1, status: "open", further: true }))
      .get("/", () => new Entity())
      .get("/", async () => maybe ?? new HttpError(404))
      .get("/", async (c) => { if (c.path) return c.redirect("/"); return { id: 1, status: "closed" }; })
      .get("/", (c) => c.redirect("/", 303))
      .get("/", (c) => c.res)
      .get("/", () => fetch("/"))
      .get("/", () => Buffer.from(""))
      .get("/", () => new Blob([]))
      .get("/", () => createReadStream(""))
      .get("/", () => new ReadableStream())
      .get("/", async function* () { yield ""; })
      .get("/", () => { throw new HttpError(404); });
    // @ts-expect-error
    tickets.get("/", () => ({ id: 1, status: "opne" }));
    // @ts-expect-error
    tickets.post("/", async () => ({ id: 1, status: "opne" }));
    // @ts-expect-error
    tickets.group("/a").with(auth, logging()).method("PURGE", "/", () => ({ id: 1 }));
    // @ts-expect-error
    tickets.route("/a", (r) => r.get("/", () => ({ id: "1", status: "open" })));
    // @ts-expect-error
    tickets.get("/", async () => maybe);
    // @ts-expect-error
    tickets.get("/", () => {});
    // @ts-expect-error
    tickets.get("/", () => JSON.stringify(row));
    // @ts-expect-error
    tickets.get("/", () => null);
    // @ts-expect-error
    new ServeMux().use(responds({ 200: ticket })).use(auth).get("/", () => [row]);
    // @ts-expect-error
    mux.with(...[logging()], responds({ 200: ticket })).get("/", () => 1);

    const Kind = defineEnum("Kind", ["note", "move"]);
    const rich = mux.with(responds({ 200: {
      rows: [ticket], at: dateTime(), note: string().optional(), owner: object({ name: string() }).nullable(),
      event: variants("kind", Kind, { note: { text: string() }, move: { to: Status } }),
      standard: z.object({ tags: z.array(z.string()), at: z.date() }).optional(),
    } }));
    const base = { rows: [row] as readonly (typeof row)[], at: new Date(), owner: null };
    const tags: readonly string[] = [];
    rich.get("/", () => ({ ...base, event: { kind: "move", to: "open" }, standard: { tags, at: new Date() } }));
    rich.get("/", () => ({ ...base, at: "", note: null, standard: null, event: { kind: "note", text: "" } }));
    // @ts-expect-error
    rich.get("/", () => ({ ...base, event: { kind: "move", text: "" } }));
    // @ts-expect-error
    rich.get("/", () => ({ ...base, event: { kind: "note", text: "" }, standard: { tags: [1], at: new Date() } }));

    const tree = z.object({ id: z.number(), get kids() { return z.array(tree); } });
    const standard = mux.with(responds({ 200: { tree, json: z.json(), pair: z.tuple([z.string(), z.number()]), any: z.unknown() } }));
    standard.get("/", () => ({ tree: { id: 1, kids: [{ ...row, kids: [] }] }, json: { a: [tags] }, pair: ["a", 1], any: row }));
    // @ts-expect-error
    standard.get("/", () => ({ tree: { id: 1, kids: [{ id: "", kids: [] }] }, json: 1, pair: ["a", 1] }));

    mux.with(responds({ 204: null })).delete("/", async () => {}).delete("/", () => undefined);
    // @ts-expect-error
    mux.with(responds({ 204: null })).delete("/", () => row);
    mux.with(responds({ 200: "The page" })).get("/", () => "<p>");
    const registry = new EnumRegistry().register(Status);
    mux.with(responds({ 200: "Status", 201: { s: "Status" } }, { registry })).get("/", () => "open").get("/", () => ({ s: "open" }));
    // @ts-expect-error
    mux.with(responds({ 200: "Status" }, { registry })).get("/", () => "opne");
    // @ts-expect-error
    responds({ 200: ticket }, { onMismatch: "warn" });

    const stacked = mux.with(responds({ 200: ticket, 409: { holder: string() } })).with(responds({ 200: [ticket] }));
    stacked.get("/", () => [row]).get("/", () => ({ holder: "" }));
    // @ts-expect-error
    stacked.get("/", () => row);
  `));

test("code that is generic over a router, a mux, middleware or a handler takes one with responds too", () =>
  expectTypes(
    `${HEAD}
    function health<Has>(router: Router<Has>): Router<Has> {
      router.group("/a").get("/", () => 1);
      return router.get("/health", (c) => c.path);
    }
    function mine<Has extends { user: { id: number } }>(router: Router<Has>, handler: Handler) {
      router.get("/me", (c) => ({ id: c.user.id })).post("/me", handler);
    }
    const anyRouter = <R extends Router<any>>(router: R): R => router.get("/", () => "text");
    const anyMux = <Given, Has>(app: ServeMux<Given, Has>) => app.get("/", () => "text").routes();
    const wrap = <Adds, Needs>(inner: Middleware<Adds, Needs>): Middleware<Adds, Needs> => (next) => inner(next);
    const plain = (router: Router) => router.with(logging()).get("/", () => "text");
    export const app = new ServeMux().use(auth, responds({ 200: ticket }));
    export const declared = responds({ 200: [ticket], 204: null });
    for (const router of [tickets, app]) plain(router);
    health(tickets);
    health(app);
    mine(tickets.with(auth), () => 1);
    mine(app, () => 1);
    anyRouter(tickets);
    anyMux(app);
    const list: Middleware[] = [responds({ 200: ticket })];
    mux.with(...list, wrap(responds({ 200: ticket }))).get("/", () => row);
    const root: ServeMux = app;
    mux.mount("/app", app);
    await serve(app);
    for (const method of ["get", "post"] as const) mux[method]("/{id}", (c) => c.params.id);
    const get = mux.get.bind(mux);
    get("/{id}", (c) => c.params.id);
    mux.get<"/{id}">("/{id}", (c) => c.params.id);
    declare const route: Parameters<Router["get"]>;
    mux.get(...route);
    declare const pair: [string, Handler];
    mux.get(...pair);
    type HasOf<R> = R extends Router<infer Has> ? Has : never;
    declare const user: HasOf<typeof app>["user"];
    assertType<Equal<typeof user, { id: number }>>();
  `,
    { compilerOptions: { declaration: true } },
  ));

test.each(["5", "7"])("TypeScript %s says what is wrong", async (compiler) => {
  const { output } = await typecheck(
    `${HEAD}
    tickets.get("/", () => ({ id: 1, status: "opne" }));
    tickets.get("/", async () => ({ id: 1, status: "clsoed" }));
    tickets.get("/", () => ({ status: "open" }));
    mux.get("/a", auth, () => "");`,
    { compiler },
  );
  expect(output).toMatch(/error TS2322: Type '"opne"' is not assignable to type '"\w+" \| "\w+"'/);
  expect(output).toContain(`Did you mean '"closed"'?`);
  expect(output).toContain("Property 'id' is missing");
  expect(output).toContain("with(auth).get(path, handler)");
});
