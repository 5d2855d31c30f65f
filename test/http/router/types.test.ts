import { expect, test } from "vitest";
import { expectTypes, typecheck } from "../../support/typecheck.ts";

const HEAD = `
  import { type Context, defineEnum, defineFlags, EnumRegistry, type Handler, type Middleware, type Router, ServeMux, serve } from "enumux";
  import { cors, fromConnect, logging, recover, validate } from "enumux/middleware";
  const Status = defineEnum("Status", { open: 1, inProgress: { id: 2, name: "in_progress" } });
  type Status = "open" | "in_progress";
  declare const auth: Middleware<{ user: { id: number } }>;
  declare const admin: Middleware<{ role: "admin" }, { user: { id: number } }>;
  const mux = new ServeMux();
`;

test("params are inferred through prefixes", () =>
  expectTypes(`${HEAD}
    mux.route("a.example/orgs/{org}", (org) => {
      org.group("/{team}").with(cors()).get("/files/{path...}", (c) => {
        assertType<Equal<keyof typeof c.params, "org" | "team" | "path">>();
        assertType<Equal<typeof c.params.path, string>>();
        // @ts-expect-error
        c.params.orgs;
      });
      org.method("PURGE", "/{$}", (c) => assertType<Equal<keyof typeof c.params, "org">>());
    });
    // @ts-expect-error
    mux.get("/", (c) => c.params.id);
    declare const pattern: string;
    mux.get(pattern, (c) => c.params.anything);
    const apart: Handler<Context<{ id: string }>> = (c) => c.params.id;
    mux.get("/{id}", apart);
    // @ts-expect-error
    mux.get("/{name}", apart);
  `));

test("what middleware adds is typed downstream, and a wrong order does not compile", () =>
  expectTypes(`${HEAD}
    const app = new ServeMux().use(logging(), auth, recover());
    app.group("/a").use(admin).get("/", (c) => assertType<Equal<[typeof c.user.id, typeof c.role], [number, "admin"]>>());
    app.with((next) => (c) => (c.user.id ? next(c) : c.path)).get("/", (c) => c.user);
    mux.with(auth, admin);
    mux.with(...([cors()] as Middleware[])).get("/", (c) => c.path);
    await serve(app);
    // @ts-expect-error
    mux.get("/", (c) => c.user);
    // @ts-expect-error
    mux.with(admin, auth);
    // @ts-expect-error
    mux.use(admin);
    // @ts-expect-error
    const forgetful: Middleware<{ user: string }> = (next) => (c) => next(c);
    declare function routes(router: Router<{ user: { id: number } }>): void;
    routes(app.group("/{x}"));
    // @ts-expect-error
    routes(mux.group("/{x}"));
  `));

test("what follows a spread list keeps its types and its order", () =>
  expectTypes(`${HEAD}
    const common = [logging(), recover()];
    mux.with(...common, auth, admin).get("/", (c) => [c.user.id, c.role]);
    mux.with(auth, ...(Math.random() ? [cors()] : []), admin).get("/", (c) => [c.user.id, c.role]);
    mux.with(...([logging(), auth] as const), validate({ query: { s: Status } })).get("/", (c) => [c.user, c.input.query.s]);
    // @ts-expect-error
    mux.with(...common, admin);
    // @ts-expect-error
    mux.with(...common, admin, auth);
  `));

test("a mux can state what its parent must supply", () =>
  expectTypes(`${HEAD}
    const child = new ServeMux<{ params: { org: string }; user: { id: number } }>().use(admin);
    child.get("/{repo}", (c) => [c.params.org, c.params.repo, c.user.id, c.role]);
    mux.with(auth).mount("/{org}", child);
    // @ts-expect-error
    mux.mount("/{org}", child);
    // @ts-expect-error
    mux.with(auth).mount("/{team}", child);
    // @ts-expect-error
    await serve(child);
    // @ts-expect-error
    mux.with(auth).mount("/{org}", child, { inherit: false });
    mux.with(auth).group("/{org}").mount("/", new ServeMux<{ params: { org: string } }>(), { inherit: false });
  `));

test("Node's servers and listeners fit", () =>
  expectTypes(`${HEAD}
    import http from "node:http";
    import https from "node:https";
    import http2 from "node:http2";
    for (const server of [http.createServer(mux.handler), https.createServer({}, mux.handler), http2.createServer(mux.handler)]) {
      mux.attach(server);
    }
    declare const expressLike: (req: http.IncomingMessage & { app: 1 }, res: http.ServerResponse & { json: 1 }, next: () => void) => void;
    mux.mount("/a", expressLike).mount("/b", (req, res) => res.end(req.url)).with(fromConnect(expressLike));
    // @ts-expect-error
    mux.use(expressLike);
  `));

test("c.input has literal unions, and only what was declared", () =>
  expectTypes(`${HEAD}
    import { z } from "zod";
    const Perm = defineFlags("Perm", ["read", "write"]);
    const first = validate({
      params: { s: Status },
      query: { list: Status.list().optional(), perm: Perm, page: z.coerce.number(), named: "Status" },
      body: { items: [{ s: Status.nullable() }] },
      registry: new EnumRegistry().register(Status),
    });
    mux.with(first, validate({ query: { more: Status.default("open") }, headers: z.object({ h: z.string() }) })).post("/{s}", (c) => {
      const { params, query, body, headers } = c.input;
      assertType<Equal<typeof params, { s: Status }>>();
      assertType<Equal<typeof query.list, Status[] | undefined>>();
      assertType<Equal<typeof query.perm, ("read" | "write")[]>>();
      assertType<Equal<[typeof query.page, typeof query.named, typeof query.more], [number, Status, Status]>>();
      assertType<Equal<typeof body, { items: { s: Status | null }[] }>>();
      assertType<Equal<typeof headers, { h: string }>>();
      // @ts-expect-error
      query.other;
      // @ts-expect-error
      params.s === "opne";
    });
    mux.with(validate({ query: { s: "Status" }, registry: new EnumRegistry() })).get("/", (c) => {
      assertType<Equal<typeof c.input.query.s, string>>();
      // @ts-expect-error
      c.input.body;
    });
    // @ts-expect-error
    validate({ query: { s: Status }, header: { s: Status } });
    // @ts-expect-error
    validate({ query: { nested: { s: Status } } });
  `));

test("a wrong order gets a message that says so", async () => {
  expect((await typecheck(`${HEAD} mux.use(admin);`)).output).toContain("needs earlier middleware or a prefix to add");
});

test("the checker's work grows in step with the number of routes", async () => {
  const route = (i) =>
    `api.with(validate({ query: { s${i}: Status.list().optional() } })).get("/r${i}/{id${i}}", (c) => [c.params.org, c.params.id${i}, c.input.query.s${i}?.[0], c.user.id]);`;
  async function instantiations(count) {
    const source = `${HEAD} const api = mux.group("/{org}").use(auth);\n${Array.from({ length: count }, (_, i) => route(i)).join("\n")}`;
    const { ok, output } = await typecheck(source, { compiler: "5", compilerOptions: { diagnostics: true } });
    expect(ok, output).toBe(true);
    return Number(/Instantiations: +(\d+)/.exec(output)[1]);
  }
  const [hundred, thousand] = await Promise.all([instantiations(100), instantiations(1000)]);
  expect(thousand / hundred).toBeGreaterThan(2);
  expect(thousand / hundred).toBeLessThan(10.5);
});
