import { join } from "node:path";
import { transformSync } from "esbuild";
import createClient from "openapi-fetch";
import { beforeAll, describe, expect, test } from "vitest";
import { start } from "../../support/http.ts";
import { expectTypes } from "../../support/typecheck.ts";
import { ts } from "../../support/typescript-5.ts";
import { mux } from "../fixtures/clients/app.js";
import { TEXTS, UNUSABLE, USABLE } from "../fixtures/clients/hostile.js";
import { evaluate, folders } from "../support.ts";

const folder = folders();
const fixture = (name) => join(import.meta.dirname, "../fixtures/clients", name);
const BARE = {
  types: [],
  noUnusedLocals: true,
  skipLibCheck: false,
  isolatedModules: true,
  exactOptionalPropertyTypes: true,
  erasableSyntaxOnly: true,
};

describe("the client of a service", () => {
  let run;
  beforeAll(async () => {
    run = await folder().run("client", fixture("app.js"));
  });

  test("imports nothing, and exports each enum's names in use", () => {
    expect(run).toMatchObject({
      status: 0,
      stderr: 'enumux: warning: The cache "Unfilled" is empty, so its type is string.\n',
    });
    expect(ts.preProcessFile(run.stdout)).toMatchObject({ importedFiles: [], typeReferenceDirectives: [] });
    expect({ ...evaluate(run.stdout) }).toEqual({
      Change: ["moved", "noted"],
      Method: ["card", "cash"],
      Permission: ["read", "write"],
      Priority: ["low", "high"],
      Role: ["guest", "member"],
      Status: ["open", "in_progress", "closed"],
      Team: ["core"],
      Unfilled: [],
      toFormData: expect.any(Function),
    });
    expect(run.stdout).toContain("/** How soon. */\nexport type Priority");
  });

  test("gives openapi-fetch the types of the wire, in a browser project", async () => {
    const calls = `
      const client = createClient<paths>();
      assertType<Equal<Status, "open" | "in_progress" | "closed">>();
      assertType<Equal<typeof Priority, readonly ["low", "high"]>>();
      assertType<Equal<Unfilled, string>>();

      const { data, error } = await client.GET("/tickets/{id}", { params: { path: { id: 1 } } });
      if (data) {
        assertType<Equal<typeof data.created, string>>();
        assertType<Equal<typeof data.priority, Priority>>();
        type Ticket = paths["/tickets/{id}"]["get"]["responses"][200]["content"]["application/json"];
        assertType<Equal<Ticket["status"], Status | (string & {})>>();
        assertType<Equal<Ticket["team"], Team | (string & {}) | null>>();
        // What openapi-fetch makes of these is still a string, and still has the known names.
        const ticket: Ticket = data;
        data.status.toUpperCase();
        assertType<Equal<Extract<typeof data.status, Status>, Status>>();
        if (data.status === "parked") data.team?.length;
        // @ts-expect-error So a switch needs a default.
        const known: Status = data.status;
      } else {
        assertType<Equal<typeof error.status, 400 | 404>>();
        if (error.status === 400) {
          const [first] = error.errors ?? [];
          assertType<Equal<typeof first.in, "path" | "query" | "header" | "body">>();
        }
      }
      const removed = await client.DELETE("/tickets/{id}", { params: { path: { id: "1" } } });
      if (removed.error?.status === 503 || removed.error?.status === 418) removed.error.title;
      // @ts-expect-error
      if (removed.error?.status === 200) removed.error.title;

      const echo = await client.GET("/echo", { params: { query: { status: ["open"], can: ["read"], ids: [1] } } });
      assertType<Equal<typeof echo.data, unknown>>();
      // @ts-expect-error A request is strict, for an extensible enum too.
      await client.GET("/echo", { params: { query: { status: ["opne"] } } });
      // @ts-expect-error
      await client.GET("/echo", { params: { query: { role: "root" } } });
      // @ts-expect-error
      await client.GET("/tickets/{id}");

      const byPath = createPathBasedClient<paths>();
      (await byPath["/tickets/{id}"].GET({ params: { path: { id: 1 } } })).data?.status.toUpperCase();
      (await client.GET("/events", { parseAs: "stream" })).data?.getReader();
      (await client.GET("/echo", { parseAs: "blob" })).data?.size;
      // @ts-expect-error The header is required.
      await client.GET("/lists/{can}/{rest}", { params: { path: { can: ["read"], rest: "a" } } });

      const { data: paid } = await client.POST("/payments", { body: { payment: { by: "card", last4: "1234" } } });
      if (paid && paid.by === "card") assertType<Equal<typeof paid.last4, string>>();
      // @ts-expect-error
      await client.POST("/payments", { body: { payment: { by: "card" } } });
      // @ts-expect-error A form could do without the tags, but they are still checked.
      await client.POST("/notes", { body: { title: "a", tags: 1 } });

      const stats = (await client.GET("/stats")).data!;
      for (const change of stats.changes) {
        if (change.kind === "noted") assertType<Equal<typeof change.text, string>>();
        else if (change.kind === "moved") change.to.toUpperCase();
        else assertType<Equal<typeof change.kind, "%future">>();
      }
      assertType<Equal<typeof stats.closed, { low?: number; high?: number }>>();
      stats.open.parked?.toFixed();

      type Zod = paths["/zod"]["post"]["requestBody"]["content"]["application/json"];
      const body: Zod = {
        tree: { name: "a", children: [{ name: "b", children: [] }] },
        pair: ["a", 1],
        either: null,
        both: { a: "", b: true },
        counts: { a: 1 },
        json: [{ a: [1, null] }],
        anything: 1,
      };
      await client.POST("/zod", { body });
      (await client.GET("/zod")).data?.json;
      assertType<Equal<Zod["pair"], [string, number]>>();
      assertType<Equal<Zod["either"], 1 | "a" | "b" | null>>();
      assertType<Equal<Zod["counts"], { [key: string]: number }>>();
      assertType<Equal<Tree["children"], Tree[] | undefined>>();

      const upload = { priority: "low" as const, can: [], main: new File([], "a"), more: [new Blob()] };
      await client.POST("/files", { body: upload, bodySerializer: toFormData });
      // @ts-expect-error
      await client.POST("/files", { body: { ...upload, main: "a" }, bodySerializer: toFormData });
      assertType<Equal<Upload, Blob>>();`;
    const compilerOptions = { types: [], lib: ["es2023", "dom"] };
    await expectTypes(`import createClient, { createPathBasedClient } from "openapi-fetch";\n${run.stdout}${calls}`, {
      compilerOptions,
    });
  });

  test("drives openapi-fetch against the running service", async () => {
    const client = createClient({ baseUrl: (await start(mux)).serving.url });
    const query = { status: ["open", "closed"], can: ["read"], ids: [1, 2], since: "2030-01-01T01:00:00+01:00" };
    expect((await client.GET("/echo", { params: { query } })).data).toEqual({
      ...query,
      since: "2030-01-01T00:00:00.000Z",
      mine: false,
    });
    expect((await client.GET("/tickets/{id}", { params: { path: { id: 0 } } })).error).toMatchObject({
      status: 400,
      errors: [{ in: "path", name: "id" }],
    });

    const params = { path: { can: ["read", "write"], rest: "a/b c" }, header: { "X-Status": ["open", "closed"] } };
    expect((await client.GET("/lists/{can}/{rest}", { params })).data).toEqual({
      params: { can: params.path.can },
      headers: params.header,
      rest: "a/b c",
    });

    const [main, other] = [new File(["hello"], "Grüße.txt"), new File(["x"], "b.png")];
    const body = { priority: "high", can: ["read", "write"], main, more: [other, other], absent: undefined };
    expect((await client.POST("/files", { body, bodySerializer: evaluate(run.stdout).toFormData })).data).toEqual({
      priority: "high",
      can: ["read", "write"],
      text: "hello",
      names: ["Grüße.txt", "b.png", "b.png"],
    });
  });
});

describe("hostile names and descriptions", () => {
  const project = folder();
  let run;
  beforeAll(async () => {
    run = await project.run("client", fixture("hostile.js"), "--out", "api.ts");
  });

  test("stay text, and an enum keeps its name wherever TypeScript allows it", async () => {
    const { code } = transformSync(project.read("api.ts"), { loader: "ts" });
    project.write("api.mjs", code);
    const exported = new Map(Object.entries(await import(project.path("api.mjs"))));
    const renamed = [
      "paths_2",
      "class_2",
      "string_",
      "keyof_",
      "Object_",
      "globalThis_",
      "my_enum",
      "_1st",
      "_",
      "$key_2",
    ];
    const names = [...USABLE, ...renamed];
    expect([...exported.keys()].sort()).toEqual([...names, "Text", "toFormData_2"].sort());
    expect(names.map((name) => exported.get(name))).toEqual(names.map((_, i) => [`member${i}`]));
    expect(exported.get("Text")).toEqual(TEXTS);
    expect([run.status, run.stderr.match(/is exported as/g).length]).toEqual([0, UNUSABLE.length]);
  });

  test("compile with the types of neither enumux, Node nor the DOM", async () => {
    const checks = `
      type Sent = paths["/names/0"]["get"]["responses"][200]["content"]["application/json"];
      assertType<Equal<Sent["value"], "member0">>();
      assertType<Equal<Sent["byText"]["__proto__"], "member0" | undefined>>();
      type Keyed = paths["/names/${USABLE.indexOf("key")}"]["get"]["responses"][200]["content"]["application/json"];
      assertType<Equal<Keyed["byText"]["class"], key | undefined>>();`;
    await expectTypes(project.read("api.ts") + checks, { compilerOptions: BARE });
  });

  test("give the same file each time", async () => {
    expect((await project.run("client", fixture("hostile.js"), "--out", "api.ts", "--check")).status).toBe(0);
  });
});
