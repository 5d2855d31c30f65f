import { createHash } from "node:crypto";
import { defineEnum, defineFlags, EnumCache, EnumRegistry, ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import { describe, expect, test } from "vitest";
import { loggedMux, start, thrownBy } from "../support/http.ts";
import { FORM, outcome, validating } from "../support/validation.ts";

const Status = defineEnum("Status", { draft: 0, live: 1 });
const WithIds = defineEnum("Status", { draft: 0, live: 1, high: 9, none: -1 }, { acceptIds: true });
const Perm = defineFlags("Perm", { read: 1, write: 2, exec: 4 });

test("a validation error is a problem with a suggestion, and the handler does not run", async () => {
  const status = defineEnum("Status", { open: 1, inProgress: { id: 2, name: "in_progress" }, closed: 3 });
  const response = await (await validating({ query: { status } }))("/?status=opne");
  expect(response.headers["content-type"]).toBe("application/problem+json");
  expect(response.json).toEqual({
    type: "about:blank",
    title: "Bad Request",
    status: 400,
    detail: "1 parameter is invalid",
    errors: [
      {
        in: "query",
        name: "status",
        code: "invalid_value",
        received: "opne",
        suggestion: "open",
        allowed: ["open", "in_progress", "closed"],
        detail: '"opne" is not a Status. Did you mean "open"?',
      },
    ],
  });
});

describe("in a query and in a form alike", () => {
  const list = Status.list();
  test.each([
    [Status, "s=live&other=1", "live"],
    [Status, "%73=+%6Cive%20", "live"],
    [Status, "x&&=&s=live&y==", "live"],
    [Status, "s=&s=live", "live"],
    [Status, "", "!required"],
    [Status, "s=+", "!required"],
    [Status, "s", "!required"],
    [Status, "s=Live", "!invalid_value"],
    [Status, "s=1", "!invalid_value"],
    [Status, "s=live,draft", "!invalid_value"],
    [Status, "s=live&s=junk", "!repeated"],
    [Status, "s=live&s=live", "!repeated"],
    [Status, "s[]=live", "!invalid_type"],
    [Status, "s=__proto__", "!invalid_value"],
    [Status, "s=constructor", "!invalid_value"],
    [Status, "s=toString", "!invalid_value"],
    [Status.optional(), "s=", undefined],
    [Status.nullable(), "s=null", "!invalid_value"],
    [Status.default("draft"), "s=", "draft"],
    [WithIds, "s=0", "draft"],
    [WithIds, "s=9", "high"],
    [WithIds, "s=-1", "none"],
    ...["2", "1.0", "0x1", "1e0", "true"].map((id) => [WithIds, `s=${id}`, "!invalid_value"]),
    [list, "s=live", ["live"]],
    [list, "s=live&s=draft", ["live", "draft"]],
    [list, "s=live,+draft,", ["live", "draft"]],
    [list, "s[]=live&s%5B%5D=draft", ["live", "draft"]],
    [list, "s[10]=live&s[9]=draft", ["draft", "live"]],
    [list, "s=,", "!required"],
    [list, "s=junk,live,more", "!invalid_value,invalid_value"],
    [list, `s=${"live,".repeat(1000)}`, Array(1000).fill("live")],
    [list, `s=${"live,".repeat(1001)}`, "!too_many"],
    [Status.list({ max: 1001 }), `s=${"live,".repeat(1001)}`, Array(1001).fill("live")],
    [Status.list({ min: 2 }), "s=live", "!too_few"],
    [Status.list({ unique: true }), "s=live,live", "!repeated"],
    [Perm, "s=read&s=exec", ["read", "exec"]],
    [Perm, "s=exec,read", ["read", "exec"]],
    [Perm, "s=read|exec", ["read", "exec"]],
    [defineEnum("Word", ["a,b", "é"]).list(), "s=a,b&s=e%CC%81", ["a,b", "é"]],
  ])("case %#", async (s, text, expected) => {
    expect(outcome(await (await validating({ query: { s } }))(`/?${text}`), "query")).toEqual(expected);
    expect(outcome(await (await validating({ body: { s } }))("/", { body: text, headers: FORM }), "body")).toEqual(
      expected,
    );
  });
});

test.each([
  [Status, "live", "live"],
  [Status, ["live", "junk"], "!repeated"],
  [Status.optional(), "", undefined],
  [Status.list(), "draft, live", ["draft", "live"]],
  [Status.list(), ["draft", "live"], ["draft", "live"]],
  [defineEnum("Word", ["é"]), "\xc3\xa9", "é"],
  [defineEnum("Word", ["é"]), "\xe9", "é"],
])("in a header, case %#", async (field, value, expected) => {
  const response = await (await validating({ headers: { "X-Status": field } }))("/", {
    headers: { "x-STATUS": value },
  });
  expect(outcome(response, "headers", "X-Status")).toEqual(expected);
});

describe("in JSON", () => {
  test.each([
    [WithIds, 0, "draft"],
    [Status, "1", "!invalid_value"],
    [Status, 1, "!invalid_type"],
    [Status, " live", "!invalid_value"],
    [Status, ["live"], "!invalid_type"],
    [Status.optional(), null, "!invalid_type"],
    [Status.optional(), "", "!invalid_value"],
    [Status.nullable(), null, null],
    [Status.nullable(), undefined, "!required"],
    [Status.list(), "live", "!invalid_type"],
    [Status.list(), ["live,draft"], "!invalid_value"],
    [Status.list(), [], []],
    [Perm, ["exec", "read"], ["read", "exec"]],
    [{ a: Status }, { a: "live", extra: 1 }, { a: "live" }],
    [{ a: Status }, [], "!invalid_type"],
    [{ a: Status }, undefined, "!required"],
    [{ toString: Status.optional() }, {}, {}],
    [[{ a: Status }], [{ a: "live" }], [{ a: "live" }]],
    [[Status], {}, "!invalid_type"],
  ])("case %#", async (s, value, expected) => {
    expect(outcome(await (await validating({ body: { s } }))("/", { json: { s: value } }), "body")).toEqual(expected);
  });

  test("an error points at its value", async () => {
    const call = await validating({ body: { items: [{ kind: Status, "a/b~": Status.list().optional() }] } });
    const { errors } = (await call("/", { json: { items: [{ kind: "x" }, { kind: "live", "a/b~": ["live", "y"] }] } }))
      .json;
    expect(errors).toMatchObject([
      { in: "body", name: "kind", pointer: "/items/0/kind" },
      { in: "body", name: "a/b~", pointer: "/items/1/a~1b~0/1", received: "y" },
    ]);
    expect((await call("/", { json: null })).json.errors).toMatchObject([{ pointer: "", code: "invalid_type" }]);
  });

  test("the body may be a list, or absent, but not of another type", async () => {
    expect((await (await validating({ body: [Status] }))("/", { json: ["live"] })).json).toEqual({ body: ["live"] });
    const call = await validating({ body: { s: Status.default("draft") } });
    expect((await call("/", { method: "POST" })).json).toEqual({ body: { s: "draft" } });
    expect((await call("/", { body: "s=live", headers: { "content-type": "text/plain" } })).status).toBe(415);
    expect((await call("/", { body: '{"s":"live"}' })).status).toBe(415);
    expect((await (await validating({ body: [{ s: Status }] }))("/", { body: "a=1", headers: FORM })).status).toBe(415);
  });

  test("the bytes as they were sent can still be read", async () => {
    const body = '\ufeff{ "s" : "live" }\r\n';
    const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
    const mux = new ServeMux()
      .use(validate({ body: { s: Status } }))
      .post("/", async (c) => digest(await c.readBytes()));
    expect((await (await start(mux))("/", { body, headers: { "content-type": "application/json" } })).text).toBe(
      digest(body),
    );
  });
});

test("one validation error has all that is wrong, in every section", async () => {
  const s = { s: Status };
  const call = await validating({ params: s, query: s, headers: s, body: s }, "/{s}");
  const { json } = await call("/a?s=b", { json: {} });
  expect(json.detail).toBe("4 parameters are invalid");
  expect(json.errors.map((error) => `${error.in} ${error.code}`)).toEqual([
    "path invalid_value",
    "query invalid_value",
    "header required",
    "body required",
  ]);
  const live = { s: "live" };
  expect((await call("/live?s=live", { json: live, headers: live })).json).toEqual({
    params: live,
    query: live,
    headers: live,
    body: live,
  });
});

test("a validation error is bounded", async () => {
  const Big = defineEnum(
    "Big",
    Array.from({ length: 300 }, (_, i) => `member_${i}`),
  );
  const call = await validating({ body: [Big] });
  const { errors } = (await call("/", { json: ["membr_277", ...Array(2000).fill("x".repeat(400))] })).json;
  expect(errors).toHaveLength(20);
  expect(errors[0]).toMatchObject({ suggestion: "member_277", allowedCount: 300, allowed: Big.names.slice(0, 20) });
  expect(errors[1].received).toHaveLength(100);
});

test("stacked validators add up, and skip a request with no route", async () => {
  const mux = new ServeMux().use(validate({ query: { a: Status }, body: { in: { a: Status } } }));
  mux.with(validate({ query: { b: Status }, body: { in: { b: Status } } })).post("/", (c) => c.input);
  const call = await start(mux);
  const both = { a: "live", b: "draft" };
  expect((await call("/?a=live&b=draft&c=1", { json: { in: both } })).json).toEqual({
    query: both,
    body: { in: both },
  });
  expect([(await call("/none")).status, (await call("/")).status]).toEqual([404, 405]);
});

test("a field may be a type name, and a cache's change shows on the next request", async () => {
  const Team = new EnumCache("Team").set(1, "core");
  const call = await validating({
    query: { s: "Team", perm: "Perm" },
    registry: new EnumRegistry().register(Team, Perm),
  });
  expect(outcome(await call("/?s=web&perm=read"), "query")).toBe("!invalid_value");
  Team.set(2, "web");
  expect((await call("/?s=web&perm=read")).json.query).toEqual({ s: "web", perm: ["read"] });
});

test("a required param that the route lacks is a server error", async () => {
  const { mux, lines } = loggedMux();
  mux.with(validate({ params: { staus: Status } })).get("/{status}", () => "never");
  expect((await (await start(mux))("/live")).status).toBe(500);
  expect(lines[0].err.message).toContain('"staus"');
});

test.each([
  ["invalid_field", "no registry", { query: { s: "Status" } }],
  ["invalid_field", '"Staus", which is not in the registry', { query: { s: "Staus" }, registry: new EnumRegistry() }],
  ["invalid_field", "query.s is undefined", { query: { s: undefined } }],
  ["invalid_field", "body.a.s is a list of 2", { body: { a: { s: ["a", "b"] } } }],
  ["invalid_field", "none nested", { headers: { s: [Status] } }],
  ["invalid_field", "fields by name", { query: Status }],
  ["invalid_field", "twice", { headers: { s: Status, S: Status } }],
  ["invalid_option", '"header"', { header: { s: Status } }],
])("set-up throws %s, saying %s", (code, hint, options) => {
  expect(thrownBy(() => validate(options))).toMatchObject({ code, message: expect.stringContaining(hint) });
});

test("stacked validators add up inside a list", async () => {
  const mux = new ServeMux().use(validate({ body: [{ a: Status }] }), validate({ body: [{ b: Status }] }));
  const call = await start(mux.post("/", (c) => c.input.body));
  expect((await call("/", { json: [{ a: "draft", b: "live", c: 1 }] })).json).toEqual([{ a: "draft", b: "live" }]);
});

test("middleware that looks into c.input leaves the automatic responses as they are", async () => {
  const loader = (next) => (c) => next(c.extend({ wanted: c.input.headers["x-s"] }));
  const call = await start(new ServeMux().use(validate({ headers: { "x-s": Status } }), loader).get("/", () => ""));
  expect([(await call("/nope")).status, (await call("/", { method: "PUT" })).status]).toEqual([404, 405]);
});
