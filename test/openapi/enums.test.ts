import { defineEnum, EnumCache, EnumRegistry, ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import { describe, openapi } from "enumux/openapi";
import { expect, test } from "vitest";
import { acceptorOf, documentOf, INFO, jsonBodyOf, ok, Permission, ref, Status, setupError, urlOf } from "./support.ts";

function withQuery(query: Parameters<typeof validate>[0]["query"]) {
  const mux = new ServeMux();
  mux.with(validate({ query })).get("/", ok);
  return mux;
}

test("an enum is one component of names, whatever is stored or accepted", async () => {
  const Level = defineEnum(
    "Level",
    {
      low: { id: 10, description: "Can wait", aliases: ["minor"], meta: { secret: 1 } },
      veryHigh: { id: 20, name: "very_high" },
      urgent: { id: 30, deprecated: "Use very_high" },
    },
    { acceptIds: true, ignoreCase: true, description: "How much it hurts" },
  );
  const { components, paths } = await documentOf(withQuery({ level: Level }));
  expect(components.schemas.Level).toStrictEqual({
    type: "string",
    description: "How much it hurts",
    enum: ["low", "very_high", "urgent"],
    "x-enum-varnames": ["low", "veryHigh", "urgent"],
    "x-enum-descriptions": ["Can wait", "", ""],
    "x-enum-deprecated": [false, false, "Use very_high"],
  });
  expect(paths["/"]?.get?.parameters).toStrictEqual([
    {
      name: "level",
      in: "query",
      required: true,
      description: "How much it hurts\n\n- low: Can wait\n- urgent: (deprecated: Use very_high)",
      schema: ref("Level"),
    },
  ]);
});

test("the notes on a great many members stay in the component", async () => {
  const members = Array.from({ length: 21 }, (_, i) => ({ name: `m${i}`, description: `Member ${i}` }));
  const { components, paths } = await documentOf(withQuery({ m: defineEnum("Many", members) }));
  expect(paths["/"]?.get?.parameters?.[0]).not.toHaveProperty("description");
  expect(components.schemas.Many?.["x-enum-descriptions"]).toHaveLength(21);
});

test("one enum on two routes is one component, and null passes only where it is nullable", async () => {
  const mux = new ServeMux();
  mux.with(validate({ body: { status: Status.nullable().default("open") } })).post("/loose", ok);
  mux.with(validate({ body: { status: Status } })).post("/strict", ok);
  const document = await documentOf(mux);
  expect(Object.keys(document.components.schemas)).toEqual(["Status", "ValidationProblem"]);
  expect(JSON.stringify(document.components.schemas.Status)).not.toMatch(/null|default/);
  expect(jsonBodyOf(document, "/loose")?.properties).toEqual({
    status: { anyOf: [ref("Status"), { type: "null" }], default: "open" },
  });

  const url = await urlOf(mux.handler);
  for (const [path, passes] of Object.entries({ "/loose": true, "/strict": false })) {
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"status":null}' };
    expect(acceptorOf(document, jsonBodyOf(document, path))({ status: null })).toBe(passes);
    expect((await fetch(url + path, init)).ok).toBe(passes);
  }
});

test("flags are a list of the names in their component", async () => {
  const { components, paths } = await documentOf(withQuery({ can: Permission.optional() }));
  expect(components.schemas.Permission?.enum).toEqual(["read", "write", "exec"]);
  expect(paths["/"]?.get?.parameters?.[0]?.schema).toMatchObject({ type: "array", items: ref("Permission") });
});

test("a type name in a registry is the same component", async () => {
  const mux = new ServeMux();
  const registry = new EnumRegistry().register(Status);
  mux.with(validate({ query: { a: "Status", b: Status }, registry })).get("/", ok);
  const { paths } = await documentOf(mux);
  expect(paths["/"]?.get?.parameters?.map(({ schema }) => schema)).toEqual([ref("Status"), ref("Status")]);
});

test("a subset is written out where it is used, and leaves the component whole", async () => {
  const { components, paths } = await documentOf(
    withQuery({ some: Status.pick("open", "closed").omit("open"), all: Status.omit() }),
  );
  expect(components.schemas.Status?.enum).toEqual(Status.names);
  expect(paths["/"]?.get?.parameters?.map(({ schema }) => schema)).toEqual([
    { type: "string", enum: ["closed"], "x-enum-varnames": ["closed"], "x-enum-descriptions": [""] },
    ref("Status"),
  ]);
});

test("a subset alone does not publish the members that it omits", async () => {
  expect(JSON.stringify(await documentOf(withQuery({ s: Status.omit("closed") })))).not.toContain("closed");
});

test("a cache is shown as it stands, and so is its default", async () => {
  const Team = new EnumCache("Team");
  const mux = withQuery({ team: Team.default("core") });
  const empty = await documentOf(mux);
  expect(acceptorOf(empty, ref("Team"))("core")).toBe(false);
  expect(empty.paths["/"]?.get?.parameters).toEqual([
    { name: "team", in: "query", required: true, schema: ref("Team") },
  ]);

  Team.setAllIdByName({ core: 1, web: 2 });
  const filled = await documentOf(mux);
  expect(filled.components.schemas.Team?.enum).toEqual(["core", "web"]);
  expect(filled.paths["/"]?.get?.parameters?.[0]).toMatchObject({ required: false, schema: { default: "core" } });
});

test.each([
  ["an enum", defineEnum("Status", ["up", "down"])],
  ["a subset", defineEnum("Status", ["up", "down"]).pick("up")],
])("%s under another's name is an error that names both routes", (_, Other) => {
  const mux = withQuery({ status: Status });
  mux.with(describe({ responses: { 200: [{ status: Other }] } })).get("/health", ok);
  expect(() => openapi(mux, INFO)).toThrow(setupError("duplicate_name", /"Status".*GET \/,.*GET \/health/));
});

test("a type name that OpenAPI does not allow is respelt, and stays apart from the others", async () => {
  const names = ["a b", "a/b", "__proto__", "ValidationProblem"];
  const document = await documentOf(
    withQuery(Object.fromEntries(names.map((name, i) => [`p${i}`, defineEnum(name, [`m${i}`])]))),
  );
  expect(Object.keys(document.components.schemas)).toEqual([
    "a_b",
    "a_b_2",
    "__proto__",
    "ValidationProblem",
    "ValidationProblem_2",
  ]);
  expect(document.components.schemas.a_b_2?.enum).toEqual(["m1"]);
  expect(document.components.schemas.ValidationProblem?.enum).toEqual(["m3"]);
});

test("x-enum-varnames holds distinct identifiers, and a key that is one stays", async () => {
  const names = ["A+", "A-", "A", "on hold", "on_hold", "1st", "Größe", "__proto__", "+", "-", "a$b"];
  const mux = new ServeMux().use(validate({ body: defineEnum("Odd", names) })).post("/", ok);
  expect((await documentOf(mux)).components.schemas.Odd).toMatchObject({
    enum: names,
    "x-enum-varnames": ["A_2", "A_3", "A", "on_hold_2", "on_hold", "_1st", "Größe", "proto", "value", "value_2", "a_b"],
  });
});
