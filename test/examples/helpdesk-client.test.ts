// helpdesk-types.test.ts compiles this file, so each `@ts-expect-error` and `expectTypeOf` in it is checked.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import sqlite from "node-sqlite3-wasm";
import { describe, expect, expectTypeOf, test } from "vitest";
import { type events, Status, type Ticket, toFormData } from "../../examples/helpdesk/client.generated.ts";
import { tempFolder } from "../support/folder.ts";
import { byId, helpdesk } from "./helpdesk-client.ts";

const ATTACHMENT = "/api/tickets/{id}/attachment";
const upload = (id: number, file: Blob) => ({ ...byId(id), body: { file }, bodySerializer: toFormData });
const note = (text: string, name = "note.txt") => new File([text], name, { type: "text/plain" });

/** The file of a database from before attachments, after some more SQL. */
function olderDatabase(more = ""): string {
  const file = join(tempFolder(), "helpdesk.db");
  const db = new sqlite.Database(file);
  db.exec(readFileSync(new URL("helpdesk-0.1.0.sql", import.meta.url), "utf8") + more);
  db.close();
  return file;
}

describe("tickets", () => {
  test("are filed, changed, listed and deleted", async () => {
    const { anyone, admin } = helpdesk();
    const filed = await anyone.POST("/api/tickets", { body: { title: " Typed ", priority: "high", team: "billing" } });
    expect([filed.response.status, filed.data?.title]).toEqual([201, "Typed"]);

    const { data: changed } = await admin.PATCH("/api/tickets/{id}", { ...byId(6), body: { status: "closed" } });
    expect(changed).toEqual({ ...filed.data, status: "closed" });
    expectTypeOf(changed?.status).toEqualTypeOf<Status | undefined>();

    const { data: page } = await anyone.GET("/api/tickets", {
      params: { query: { status: ["in_progress", "closed"], priority: ["high", "urgent"], limit: 1 } },
    });
    expect(page).toEqual({ tickets: [changed], total: 2 });

    expect((await admin.DELETE("/api/tickets/{id}", byId(6))).response.status).toBe(204);
    expect((await anyone.GET("/api/tickets/{id}", byId(6))).error).toMatchObject({ status: 404 });
  });

  test("keep whatever a PATCH does not send, although those fields have defaults", async () => {
    const { mux, anyone, admin } = helpdesk();
    const body = { title: "Jam", description: "Tray 2", priority: "high", team: "billing" } as const;
    await anyone.POST("/api/tickets", { body });
    const { data } = await admin.PATCH("/api/tickets/{id}", { ...byId(6), body: { title: "Paper jam" } });
    expect(data).toMatchObject({ ...body, title: "Paper jam" });

    const form = new URLSearchParams({ description: "", team: "", priority: " high " });
    for (const body of [undefined, form]) {
      const response = await mux.fetch("/api/tickets/6", {
        method: "PATCH",
        headers: { authorization: "Bearer root" },
        body,
      });
      expect(await response.json()).toEqual(data);
    }
  });

  test("and their changes have named types", async () => {
    const { data } = await helpdesk().anyone.GET("/api/tickets/{id}", byId(1));
    expect(data?.id).toBe(1);
    expectTypeOf<keyof Ticket>().toEqualTypeOf<keyof NonNullable<typeof data>>();
    expectTypeOf<events["/api/tickets/changes"]["message"]>().toEqualTypeOf<{
      ticket: number;
      from: Status | null;
      to: Status | null;
    }>();
  });

  test("what does not compile is rejected too, with a typed problem", async () => {
    const { anyone } = helpdesk();
    // @ts-expect-error: a misspelt name
    const misspelt = await anyone.GET("/api/tickets", { params: { query: { status: ["opne"] } } });
    expect(misspelt.error?.errors?.[0]).toMatchObject({ suggestion: "open", allowed: Status });
    expectTypeOf(misspelt.error?.status).toEqualTypeOf<400 | undefined>();

    // @ts-expect-error: a stored id
    const stored = await anyone.POST("/api/tickets", { body: { title: "Typed", priority: 30 } });
    expect(stored.error?.errors?.map(({ pointer }) => pointer)).toEqual(["/priority"]);
  });

  test("may come from a team that the client does not know", async () => {
    const { mux, anyone, admin } = helpdesk();
    expect((await admin.POST("/admin/teams", { body: { name: "legal" } })).data).toEqual({ id: 3, name: "legal" });
    await mux.fetch("/api/tickets", { method: "POST", body: new URLSearchParams({ title: "New", team: "legal" }) });
    const { data } = await anyone.GET("/api/tickets/{id}", byId(6));
    expect(data?.team === "legal").toBe(true);
  });
});

test("an agent's token is in one response only", async () => {
  const { as, admin } = helpdesk();
  const { data: added } = await admin.POST("/admin/agents", { body: { name: "Second", permissions: ["admin"] } });
  const second = as(added?.token);
  const { data: agents } = await second.GET("/admin/agents");
  expect(agents).toEqual([{ id: 1, name: "Second", permissions: ["admin"] }]);
  expectTypeOf<keyof NonNullable<typeof agents>[number]>().toEqualTypeOf<"id" | "name" | "permissions">();

  await admin.DELETE("/admin/agents/{id}", byId(1));
  expect((await second.GET("/admin/agents")).error?.status).toBe(401);
});

describe("an attachment", () => {
  test.each([0, 256, 5 * 1024 * 1024])("of %i bytes comes back whole", async (size) => {
    const { anyone, admin } = helpdesk();
    const bytes = Buffer.alloc(
      size,
      new Uint8Array(256).map((_, i) => i),
    );
    const name = "Grüße 日本.png";
    const sent = await admin.PUT(ATTACHMENT, upload(1, new File([bytes], name, { type: "image/png" })));
    expect(sent.data).toEqual({ name, type: "image/png", size });

    const { response } = await anyone.GET(ATTACHMENT, { ...byId(1), parseAs: "stream" });
    expect(bytes.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-type": "image/png",
      "content-disposition": "attachment; filename*=UTF-8''Gr%C3%BC%C3%9Fe%20%E6%97%A5%E6%9C%AC.png",
      "x-content-type-options": "nosniff",
    });
  });

  test("is sent with its name as text, and with only the type that was checked", async () => {
    const { mux, admin } = helpdesk();
    await admin.PUT(
      ATTACHMENT,
      upload(1, new File(["<b>"], `it's "(1)"; *.txt`, { type: "text/plain ; x=text/html" })),
    );
    const { headers } = await mux.fetch("/api/tickets/1/attachment");
    expect([headers.get("content-type"), headers.get("content-disposition")]).toEqual([
      "text/plain",
      "attachment; filename*=UTF-8''it%27s%20%22%281%29%22%3B%20%2a.txt",
    ]);
  });

  test("replaces the earlier one, and goes with its ticket", async () => {
    const { anyone, admin } = helpdesk();
    const read = (id: number) => anyone.GET(ATTACHMENT, { ...byId(id), parseAs: "text" });
    await admin.PUT(ATTACHMENT, upload(1, note("first")));
    await admin.PUT(ATTACHMENT, upload(1, note("second")));
    expect([(await read(1)).data, (await read(2)).error?.status]).toEqual(["second", 404]);
    await admin.DELETE("/api/tickets/{id}", byId(1));
    expect((await read(1)).error?.status).toBe(404);
    expect((await admin.PUT(ATTACHMENT, upload(1, note("late")))).error?.status).toBe(404);
  });

  test("takes the permission to edit", async () => {
    const { as, anyone, admin } = helpdesk();
    const { data } = await admin.POST("/admin/agents", { body: { name: "Sweeper", permissions: ["delete"] } });
    expect((await anyone.PUT(ATTACHMENT, upload(1, note("a")))).error?.status).toBe(401);
    expect((await as(data?.token).PUT(ATTACHMENT, upload(1, note("a")))).error?.status).toBe(403);
  });

  test.each([
    ["of another type", () => new File(["<b>"], "a.html", { type: "text/html" }), 400, /type image\/png or/],
    ["with too long a name", () => note("a", "n".repeat(256)), 400, /at most 255 characters/],
    ["a byte too large", () => note("a".repeat(5 * 1024 * 1024 + 1)), 400, /at most 5242880 bytes/],
    ["far too large", () => note("a".repeat(6 * 1024 * 1024)), 413, /bytes/],
  ])("%s is rejected, and the earlier one stays", async (_, file, status, cause) => {
    const { anyone, admin } = helpdesk();
    await admin.PUT(ATTACHMENT, upload(1, note("kept")));
    const { error } = await admin.PUT(ATTACHMENT, upload(1, file()));
    expect([error?.status, JSON.stringify(error)]).toEqual([status, expect.stringMatching(cause)]);
    expect((await anyone.GET(ATTACHMENT, { ...byId(1), parseAs: "text" })).data).toBe("kept");
  });
});

describe("a database of version 0.1.0", () => {
  const kept = {
    id: 6,
    title: "Kept",
    description: "Grüße",
    created: "2026-12-23T05:49:30Z",
    status: "open",
    priority: "high",
    team: "legal",
  };

  test("keeps its tickets, teams, tokens and ids, and takes attachments", async () => {
    const editor = helpdesk(olderDatabase()).as("2l-IQ4VzF1t_ZTWMw85LsFXN5LHRKV5q");
    const { data } = await editor.GET("/api/tickets", { params: { query: { limit: 1 } } });
    expect(data).toEqual({ tickets: [kept], total: 6 });
    expect((await editor.PUT(ATTACHMENT, upload(6, note("new")))).data?.size).toBe(3);
    expect((await editor.POST("/api/tickets", { body: { title: "Next" } })).data?.id).toBe(8);
  });

  test("may gain a column, which no client sees", async () => {
    const { anyone } = helpdesk(olderDatabase("ALTER TABLE tickets ADD internal_note TEXT DEFAULT 'secret';"));
    expect((await anyone.GET("/api/tickets/{id}", byId(6))).data).toEqual(kept);
  });
});
