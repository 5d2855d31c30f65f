import { execFile } from "node:child_process";
import { promisify } from "node:util";
import type { OpenApiDocument } from "enumux/openapi";
import { transform } from "esbuild";
import openapiTS, { astToString } from "openapi-typescript";
import { expect, test } from "vitest";
import { typecheck } from "../support/typecheck.ts";
import { startHelpdesk, TOKEN } from "./helpdesk.ts";
import { acceptorOf, expectValid } from "./support.ts";

const documentAt = async (url: string) => (await (await fetch(`${url}/docs/openapi.json`)).json()) as OpenApiDocument;

/** A module with the generated types, a client typed by them, and then `calls`. */
async function clientSource(url: string, calls: string): Promise<string> {
  return `import createClient from "openapi-fetch";
    ${astToString(await openapiTS(JSON.stringify(await documentAt(url))))}
    const client = createClient<paths>({ baseUrl: "${url}", headers: { authorization: "Bearer ${TOKEN}" } });
    ${calls}`;
}

test("the example's document passes an outside validator", async () => {
  const document = await documentAt(await startHelpdesk());
  await expectValid(document);
  expect(Object.keys(document.paths)).toEqual(expect.arrayContaining(["/api/tickets", "/admin/agents/{id}"]));
  expect(Object.keys(document.paths).filter((path) => !/^\/(api|admin)\//.test(path))).toEqual([]);
});

test.each([
  ["/api/tickets", "/api/tickets", 200],
  ["/api/tickets", "/api/tickets?status=opne", 400],
  ["/api/tickets/{id}", "/api/tickets/5", 200],
  ["/api/tickets/{id}", "/api/tickets/999", 404],
  ["/admin/agents", "/admin/agents", 401],
])("the response of %s to %s is the %i that it describes", async (path, target, status) => {
  const url = await startHelpdesk();
  const [document, response] = await Promise.all([documentAt(url), fetch(url + target)]);
  const [type = ""] = `${response.headers.get("content-type")}`.split(";");
  const schema = document.paths[path]?.get?.responses[status]?.content?.[type]?.schema;
  expect([response.status, acceptorOf(document, schema)(await response.json())]).toEqual([status, true]);
});

test("a client with generated types compiles, and calls the running example", async () => {
  const source = await clientSource(
    await startHelpdesk(),
    `const { data: filed } = await client.POST("/api/tickets", { body: { title: "Typed", priority: "high" } });
    if (!filed) throw new Error("No ticket was filed.");
    assertType<Equal<typeof filed.status, "open" | "in_progress" | "closed">>();
    // A cache in a response may have gained members.
    assertType<Equal<typeof filed.team, string | null>>();
    assertType<Equal<components["schemas"]["Team"], "billing" | "platform">>();
    await client.PATCH("/api/tickets/{id}", { params: { path: { id: filed.id } }, body: { status: "closed" } });
    const { data } = await client.GET("/api/tickets", {
      params: { query: { status: ["in_progress", "closed"], priority: ["high"] } },
    });
    const { error } = await client.GET("/api/tickets", { params: { query: { limit: 0 } } });
    console.log(data?.tickets.map(({ title, status }) => title + " " + status).join(), error?.errors?.[0]?.name);`,
  );
  expect(await typecheck(source)).toEqual({ ok: true, output: "" });
  const { code } = await transform(`const assertType = () => {};\n${source}`, { loader: "ts" });
  const running = promisify(execFile)(process.execPath, ["--input-type=module"], { cwd: import.meta.dirname });
  running.child.stdin?.end(code);
  expect((await running).stdout).toBe("Typed closed limit\n");
});

test("with generated types, a wrong name or a stored id does not compile", async () => {
  const source = await clientSource(
    await startHelpdesk(),
    `await client.GET("/api/tickets", { params: { query: { status: ["opne"] } } });
    await client.POST("/api/tickets", { body: { title: "Typed", priority: 30 } });`,
  );
  expect((await typecheck(source)).output.match(/error TS.*/g)).toEqual([
    expect.stringMatching(/'"opne"' is not assignable .*"in_progress"/),
    expect.stringMatching(/'(30|number)' is not assignable .*"urgent"/),
  ]);
});
