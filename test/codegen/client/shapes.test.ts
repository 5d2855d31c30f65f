import { join } from "node:path";
import createClient from "openapi-fetch";
import { beforeAll, expect, test } from "vitest";
import { expectTypes } from "../../support/typecheck.ts";
import { mux } from "../fixtures/clients/shapes.js";
import { evaluate, folders } from "../support.ts";

const folder = folders();
const generate = (name) =>
  folder().run("client", join(import.meta.dirname, "../fixtures/clients/shapes.js"), "--mux", name);

const TICKET = {
  id: "9007199254740993",
  due: null,
  votes: { al: 1 },
  comments: [{ text: "a", replies: [{ text: "b", replies: [] }] }],
};

let run;
beforeAll(async () => {
  run = await generate("mux");
});

test("named shapes, events, messages and statuses have their types", async () => {
  const calls = `
    assertType<Equal<Comment, { text: string; replies: Comment[] }>>();
    assertType<Equal<Ticket["status"], Status | (string & {})>>();
    assertType<Equal<TicketInput["status"], Status | undefined>>();
    assertType<Equal<[Ticket["parent"], TicketInput["parent"]], [Ticket | undefined, TicketInput | undefined]>>();
    assertType<Equal<[Ticket["id"], Ticket["due"], Ticket["votes"]], [string, string | null, { [key: string]: number }]>>();
    assertType<Equal<PatchInput, { due?: string | null; status?: Status }>>();

    const client = createClient<paths>();
    const body: TicketInput = ${JSON.stringify(TICKET)};
    const { data, error } = await client.POST("/tickets", { body });
    const saved: Ticket | undefined = data;
    data?.parent?.parent?.status.toUpperCase();
    data?.comments[0]?.replies[0]?.text.toUpperCase();
    if (error) assertType<Equal<typeof error.status, 400 | 422>>();
    if (error?.status === 422) error.errors?.[0]?.pointer;
    // @ts-expect-error A body that cannot be parsed has no errors.
    if (error?.status === 400) error.errors;
    // @ts-expect-error
    await client.POST("/tickets", { body: { ...body, comments: [{ text: "a", replies: [{ text: 1, replies: [] }] }] } });

    const patched = await client.PATCH("/tickets/{id}", { params: { path: { id: "1" } }, body: { due: null } });
    if (patched.error) assertType<Equal<typeof patched.error.status, 400 | 401 | 422>>();
    (await client.GET("/report", { parseAs: "text" })).data?.split(",");
    (await client.GET("/logo", { parseAs: "blob" })).data?.size;
    assertType<Equal<paths["/logo"]["get"]["responses"][200]["content"], { "image/png": unknown }>>();

    assertType<Equal<events, { "/changes": { changed: Ticket; "is-gone": { id: string } | number } }>>();
    assertType<Equal<messages["/room"], { receives: Command; sends: Comment }>>();
    assertType<Equal<messages["/ticker"], { receives: unknown; sends: number }>>();
    const textOf = (command: Command): string => (command.kind === "say" ? command.text : "");
    // @ts-expect-error
    const wrong: messages["/room"]["receives"] = { kind: "say" };
    assertType<Equal<[events_2, messages_2, v1_Page, v1_Page_2], ["a", { b: string }, { d: string }, { c: string }]>>();`;
  await expectTypes(`import createClient from "openapi-fetch";\n${run.stdout}${calls}`, {
    compilerOptions: { types: [], lib: ["es2023", "dom"] },
  });
  expect(run.stdout).toContain("/** A request for help. */\nexport type Ticket =");
});

test("each type that cannot have its name gets a warning", () => {
  expect([run.status, run.stderr.match(/"\S+" is exported as \w+/g)]).toEqual([
    0,
    ['"events" is exported as events_2', '"messages" is exported as messages_2', '"v1.Page" is exported as v1_Page_2'],
  ]);
});

test("a module with no live routes leaves their names to enums and shapes", async () => {
  const { stdout } = await generate("quiet");
  expect(evaluate(stdout).events).toEqual(["a"]);
  expect(stdout).toContain("export type messages =");
  expect(stdout.match(/export interface \w+/g)).toEqual(["export interface paths"]);
});

test("the service responds as those types say", async () => {
  const client = createClient({ baseUrl: "http://localhost", fetch: mux.fetch });
  expect((await client.POST("/tickets", { body: TICKET })).data).toEqual({ ...TICKET, status: "open" });
  const patch = (body, headers) => client.PATCH("/tickets/{id}", { params: { path: { id: "1" } }, body, headers });
  const signedIn = { authorization: "Bearer secret" };
  expect((await patch({ due: null })).error.status).toBe(401);
  expect((await patch({ due: null }, signedIn)).data).toEqual({ due: null });
  expect((await patch({ dew: null }, signedIn)).error).toMatchObject({ status: 422, errors: [{ pointer: "/dew" }] });
});
