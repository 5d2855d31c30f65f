import { HttpError, ServeMux } from "enumux";
import { bearer, cors } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { loggedMux, start, thrownBy } from "../support/http.ts";
import { expectTypes } from "../support/typecheck.ts";

const NO_TOKEN = 'Bearer realm="api"';
const BAD_TOKEN = 'Bearer realm="api", error="invalid_token"';
const findUser = (token) => (token === "good" ? { user: "ada" } : undefined);

/** A service with one guarded route. `ask` sends an `Authorization` header, if it is given one. */
async function service(verify, options) {
  const { mux, ...log } = loggedMux();
  const handled = [];
  mux.use(bearer(verify, options)).all("/", (c) => handled.push(c.method) && { user: c.user });
  const call = await start(mux);
  const ask = (authorization) => call("/", { headers: authorization === undefined ? {} : { authorization } });
  return { ...log, call, ask, handled };
}

describe.each([
  ["synchronous", (verify) => verify],
  ["asynchronous", (verify) => async (token, c) => verify(token, c)],
])("with a verify that is %s", (_, timed) => {
  test.each([
    ["Bearer good", 200, 200, undefined],
    ["bEARER   good ", 200, 200, undefined],
    [undefined, 401, 200, NO_TOKEN],
    ["", 401, 200, NO_TOKEN],
    ["Bearer ", 401, 200, NO_TOKEN],
    ["Basic good", 401, 200, NO_TOKEN],
    ["Bearergood", 401, 200, NO_TOKEN],
    ["Bearer Good", 401, 401, BAD_TOKEN],
    ["Bearer good extra", 401, 401, BAD_TOKEN],
  ])("%j gives %i, and %i if the token is optional", async (header, status, ifOptional, challenge) => {
    const required = await (await service(timed(findUser))).ask(header);
    expect([required.status, required.headers["www-authenticate"]]).toEqual([status, challenge]);
    expect(required.json).toMatchObject(status === 200 ? { user: "ada" } : { status: 401 });

    const optional = await (await service(timed(findUser), { optional: true })).ask(header);
    expect([optional.status, optional.json.user]).toEqual([ifOptional, required.json.user]);
    expect(optional.headers["www-authenticate"]).toBe(ifOptional === 401 ? challenge : undefined);
    expect([required.headers.vary, optional.headers.vary]).toEqual([undefined, "Authorization"]);
  });

  test("it gets the token as sent, and the context", async () => {
    const { ask } = await service(timed((token, c) => ({ user: `${token} ${c.route}` })));
    expect((await ask("Bearer 7|a.b-_~+/==")).json.user).toBe("7|a.b-_~+/== /");
  });

  test.each([null, false, "", 0])("%j is a bad token too", async (verdict) => {
    const { ask } = await service(timed(() => verdict));
    expect(await ask("Bearer a")).toMatchObject({ status: 401, headers: { "www-authenticate": BAD_TOKEN } });
  });

  test.each([
    [401, BAD_TOKEN],
    [403, 'Bearer realm="api", error="insufficient_scope"'],
    [429, undefined],
  ])("its own %i, returned or thrown, is sent with the challenge %s", async (status, challenge) => {
    const error = new HttpError(status, "Because.");
    const throwing = () => {
      throw error;
    };
    for (const verify of [() => error, throwing]) {
      const { json, headers } = await (await service(timed(verify))).ask("Bearer a");
      expect([json.status, json.detail, headers["www-authenticate"]]).toEqual([status, "Because.", challenge]);
    }
  });

  test("a challenge that it sets is kept", async () => {
    const { ask } = await service(timed((_, c) => c.setHeader("WWW-Authenticate", 'Bearer scope="read"')));
    expect(await ask("Bearer a")).toMatchObject({
      status: 401,
      headers: { "www-authenticate": 'Bearer scope="read"' },
    });
  });

  test.each([
    [() => JSON.parse("down"), "down"],
    [() => true, "verify gave a boolean"],
    [(token) => token, "verify gave a string"],
    [() => [], "an instance of Array"],
    [() => new Error("expired"), "an instance of Error"],
    [() => new (class User {})(), "an instance of User"],
    [() => ({ id: 1, status: "active" }), "would replace c.status"],
    [() => JSON.parse('{"__proto__":{}}'), "would replace c.__proto__"],
  ])("mistake %# is a server error that signs nobody in, and no token is logged", async (verify, message) => {
    const site = await service(timed(verify));
    const { status, headers } = await site.ask("Bearer s3cret");
    expect([status, headers["www-authenticate"], site.handled]).toEqual([500, undefined, []]);
    expect((await site.accessLines())[0].err.message).toContain(message);
    expect(JSON.stringify(site.lines)).not.toContain("s3cret");
  });
});

test("no property of the context can be replaced", async () => {
  const namesOf = (c) => [...Object.keys(c), ...Object.getOwnPropertyNames(Object.getPrototypeOf(c))];
  const names = await (await new ServeMux().get("/", namesOf).fetch("/")).json();
  expect(names).toEqual(expect.arrayContaining(["params", "ip", "header"]));
  const site = await service((name) => ({ [name]: 200 }));
  for (const name of names) expect((await site.ask(`Bearer ${name}`)).status, name).toBe(500);
});

test("a required token can follow an optional one, and a row with no prototype is a plain object", async () => {
  const row = (token) => Object.assign(Object.create(null), { user: token });
  const mux = new ServeMux().use(bearer(row, { optional: true }));
  mux.with(bearer(row)).get("/", (c) => c.user);
  const call = await start(mux);
  expect((await call("/", { headers: { authorization: "Bearer ada" } })).text).toBe("ada");
  expect((await call("/")).status).toBe(401);
});

test("a synchronous verify makes no promise", async () => {
  const isPromise = (next) => (c) => ({ promise: next(c) instanceof Promise });
  const call = await start(new ServeMux().use(isPromise, bearer(findUser)).get("/", () => "ok"));
  for (const authorization of ["Bearer good", "Bearer bad", ""]) {
    expect((await call("/", { headers: { authorization } })).json).toEqual({ promise: false });
  }
});

test("automatic responses need a token too", async () => {
  const { call } = await service(findUser);
  expect((await call("/none")).status).toBe(401);
  expect((await call("/none", { headers: { authorization: "Bearer good" } })).status).toBe(404);
});

test("a preflight never reaches a guarded handler, and cors in front responds to it", async () => {
  const headers = { origin: "https://app.example", "access-control-request-method": "PUT" };
  const alone = await service(findUser);
  expect([(await alone.call("/", { method: "OPTIONS", headers })).status, alone.handled]).toEqual([401, []]);

  const call = await start(new ServeMux().use(cors(), bearer(findUser)).put("/", () => "ok"));
  expect((await call("/", { method: "OPTIONS", headers })).status).toBe(204);
  expect(await call("/", { method: "PUT" })).toMatchObject({
    status: 401,
    headers: { "access-control-allow-origin": "*" },
  });
});

test.each([false, true])("it declares its 401 and its scheme, with optional: %s", (optional) => {
  const mux = new ServeMux().use(bearer(findUser, { optional })).get("/", () => "ok");
  expect(mux.routes()[0].declared).toEqual([
    {
      refuses: { statuses: { 401: expect.stringContaining("token") } },
      authentication: { name: "bearer", scheme: { type: "http", scheme: "bearer" }, optional },
    },
  ]);
});

test.each([
  [[], "verify must be a function"],
  [["s3cret"], "verify must be a function"],
  [[{ token: "s3cret" }], "verify must be a function"],
  [[findUser, { optional: "yes" }], "optional must be"],
  [[findUser, { required: false }], '"required" is not one of optional'],
])("mistake %# throws at set-up, and shows no token", (args, text) => {
  const { code, message } = thrownBy(() => bearer(...args));
  expect([code, message]).toEqual(["invalid_option", expect.stringContaining(text)]);
  expect(message).not.toContain("s3cret");
});

test("what verify gives is typed on the context", () =>
  expectTypes(`
    import { type Context, HttpError, type Middleware, ServeMux } from "enumux";
    import { bearer, logging, rateLimit } from "enumux/middleware";

    interface User { id: number; status: string }
    declare const users: Map<string, User>;
    const findUser = (token: string) => {
      const user = users.get(token);
      return user && { user };
    };

    new ServeMux().use(logging(), bearer(findUser)).get("/{id}", (c) => {
      assertType<Equal<typeof c.user, User>>();
      assertType<Equal<typeof c.params.id, string>>();
      // @ts-expect-error
      c.account;
      // @ts-expect-error
      c.user.name;
    });
    new ServeMux()
      .with(bearer(async (token) => (token ? findUser(token) : new HttpError(403))))
      .with(rateLimit({ limiter: { consume: async () => {} }, key: (c) => c.user.id }))
      .get("/", (c) => assertType<Equal<typeof c.user, User>>());
    new ServeMux().use(bearer((token) => token === "a" && { admin: true })).get("/", (c) => c.admin);
    declare const idOf: (token: string) => string | number | bigint | undefined;
    const byId = (token: string) => {
      const id = idOf(token);
      return id && { id };
    };
    new ServeMux().use(bearer(byId)).get("/", (c) => assertType<Equal<typeof c.id, string | number | bigint>>());

    const anyone = new ServeMux().use(bearer(findUser, { optional: true }));
    anyone.get("/", (c) => assertType<Equal<typeof c.user, User | undefined>>());
    anyone.with(bearer(findUser, { optional: false })).get("/me", (c) => c.user.id);
    declare const optional: boolean;
    // @ts-expect-error
    new ServeMux().use(bearer(findUser, { optional })).get("/", (c) => c.user.id);

    declare const tenancy: Middleware<{ tenant: string }>;
    new ServeMux().use(tenancy).use(bearer((token, c) => findUser(c.tenant + token))).get("/", (c) => c.user.id);
    const perTenant = bearer((token, c: Context & { tenant: string }) => findUser(c.tenant + token));
    new ServeMux().use(tenancy, perTenant);
    // @ts-expect-error
    new ServeMux().use(perTenant, tenancy);

    // @ts-expect-error
    bearer((token) => users.get(token));
    // @ts-expect-error
    bearer((token) => token === "a");
  `));
