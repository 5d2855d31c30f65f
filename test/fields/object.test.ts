import { ServeMux } from "enumux";
import { integer, object, string, variants } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { start } from "../support/http.ts";
import { expectTypes } from "../support/typecheck.ts";
import { check, errorOf, faults, Status, schemaOf } from "./support.ts";

const fields = {
  id: integer(),
  title: string({ max: 5 }),
  status: Status.default("open"),
  due: string({ format: "date" }).nullable(),
  tags: z.array(z.string()).default([]),
};
const Ticket = object(fields, { name: "Ticket", description: "A ticket" });
const keysOf = (field) => Object.keys(schemaOf(field).properties);

describe("a derived object", () => {
  test("has the fields that were picked, left or added, in declared order", () => {
    expect(Ticket.shape).toEqual(fields);
    expect(keysOf(Ticket.pick("title", "id"))).toEqual(["id", "title"]);
    expect(keysOf(Ticket.omit("id", "tags"))).toEqual(["title", "status", "due"]);
    const wider = Ticket.pick("id", "title").extend({ id: string(), seen: [integer()] });
    expect(wider.parse({ seen: [1], title: "a", id: "x", due: null })).toEqual({ id: "x", title: "a", seen: [1] });
    expect(keysOf(Ticket.pick("id").extend(Ticket.pick("due")))).toEqual(["id", "due"]);
    expect(keysOf(Ticket)).toEqual(Object.keys(fields));
  });

  test("has no description of its source, unless it is given one", () => {
    expect(schemaOf(Ticket.pick("id")).description).toBeUndefined();
    expect(schemaOf(object(Ticket.pick("id"), { description: "Its id" })).description).toBe("Its id");
  });

  test.each(["pick", "omit"])("%s throws on an unknown name", (method) => {
    expect(errorOf(() => Ticket[method]("titel"))).toMatchObject({
      code: "invalid_definition",
      message: expect.stringContaining(`${method}: "titel" is not a known field. Did you mean "title"?`),
    });
  });
});

test.each([
  [() => object({}, { name: "a b" }), "name must be letters"],
  [() => variants("k", Status.pick("open"), { open: {} }, { name: "" }), "name must be letters"],
  [() => object({}, { strict: "yes" }), "strict must be true or false"],
  [() => Ticket.extend(string()), "extend takes fields by name"],
  [() => object(Ticket.optional()), "object takes fields by name"],
])("a mistake throws: %s", (declare, message) => {
  expect(errorOf(declare)).toMatchObject({ code: "invalid_definition", message: expect.stringContaining(message) });
});

describe("partial()", () => {
  const Patch = Ticket.omit("id").partial();

  test("a PATCH holds only what was sent, and null is not absent", async () => {
    const mux = new ServeMux();
    mux.with(validate({ body: Patch })).patch("/", (c) => Object.entries(c.input.body));
    const call = await start(mux);
    const patch = async (json) => (await call("/", { method: "PATCH", json })).json;
    expect(await patch({})).toEqual([]);
    expect(await patch({ due: null, id: 1 })).toEqual([["due", null]]);
    expect(await patch({ tags: ["a"] })).toEqual([["tags", ["a"]]]);
    expect((await patch({ title: null, tags: 1 })).errors.map(({ pointer }) => pointer)).toEqual(["/title", "/tags"]);
  });

  test("its schema requires nothing and shows no default", () => {
    for (const side of ["input", "output"])
      expect(JSON.stringify(schemaOf(Patch, side))).not.toMatch(/required|default/);
  });

  test("an absent Standard Schema is not run, in any object that is derived from it", () => {
    const run = vi.fn(() => ({ value: "ran" }));
    const partial = object({ a: { "~standard": { version: 1, vendor: "test", validate: run } } }).partial();
    for (const field of [partial, partial.pick("a"), partial.partial(), object(partial.shape)]) {
      expect(field.parse({})).toStrictEqual({});
    }
    expect(check(partial.shape.a, undefined)).toEqual({ value: undefined });
    expect(run).not.toHaveBeenCalled();
    expect(partial.parse({ a: 1 })).toEqual({ a: "ran" });
  });

  test("only the top level changes", () => {
    const nested = object({ owner: { role: Status.default("open"), id: integer() } }).partial();
    expect(nested.parse({ owner: { id: 1 } })).toEqual({ owner: { role: "open", id: 1 } });
    expect(faults(check(nested, { owner: {} }))).toEqual(["owner/id required"]);
  });

  test("no default enters a response either", async () => {
    const mux = new ServeMux();
    mux.with(responds({ 200: Patch })).get("/", () => ({ title: "a", id: 1 }));
    expect(await (await mux.fetch("/")).json()).toEqual({ title: "a" });
  });

  test("default().optional() still gives the default", () => {
    expect(object({ status: Status.default("open").optional() }).parse({})).toEqual({ status: "open" });
  });
});

describe("strict", () => {
  const Strict = object({ title: string(), owner: object({ id: integer() }).optional() }, { strict: true });

  test("an undeclared key is a validation error, with its pointer and the nearest name", async () => {
    const mux = new ServeMux();
    mux.with(validate({ body: [Strict] })).post("/", (c) => c.input.body);
    const call = await start(mux);
    expect((await call("/", { method: "POST", json: [{ title: "a", ownr: 1 }] })).json.errors).toMatchObject([
      { code: "invalid_value", pointer: "/0/ownr", suggestion: "owner", allowed: ["title", "owner"] },
    ]);
    const loose = [{ title: "a", owner: { id: 1, more: 2 } }];
    expect((await call("/", { method: "POST", json: loose })).json).toEqual([{ title: "a", owner: { id: 1 } }]);
  });

  test("the errors are bounded", () => {
    const many = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`${i}`.padEnd(500, "x"), 1]));
    const { issues } = check(Strict, many);
    expect([issues.length, issues[1].path[0].length]).toEqual([20, 100]);
  });

  test("it passes to derived objects and variants, whose tag is no unknown key", () => {
    const union = variants("kind", Status.pick("open"), { open: Strict });
    expect(faults(check(union, { kind: "open", title: "a", x: 1 }))).toEqual(["x invalid_value"]);
    expect(faults(check(Strict.partial(), { x: 1 }))).toEqual(["x invalid_value"]);
    expect(object(Strict.partial(), { strict: false }).parse({ x: 1 })).toEqual({});
  });

  test("a response is filtered as before, and only the request's schema is closed", async () => {
    const mux = new ServeMux();
    mux.with(responds({ 200: Strict })).get("/", () => ({ title: "a", secret: 1 }));
    expect(await (await mux.fetch("/")).json()).toEqual({ title: "a" });
    expect(["input", "output"].map((side) => schemaOf(Strict, side).additionalProperties)).toEqual([false, undefined]);
  });
});

test("the new fields are typed, misuse does not compile, and a package can export them", async () => {
  const source = `
    import { defineEnum, ServeMux } from "enumux";
    import { bigint, type Field, type Infer, integer, lazy, object, record, string } from "enumux/fields";
    import { responds, validate } from "enumux/middleware";
    import { z } from "zod";

    const Status = defineEnum("Status", ["open", "closed"]);
    export const Ticket = object(
      { id: bigint(), title: string(), status: Status.default("open"), due: string({ format: "date" }).nullable(), n: z.number() },
      { name: "Ticket" },
    );
    export const Picked = Ticket.pick("id", "title");
    assertType<Equal<Infer<typeof Picked>, { id: bigint; title: string }>>();
    export const Wider = Picked.extend({ id: integer(), seen: [string()] });
    assertType<Equal<Infer<typeof Wider>, { title: string; id: number; seen: string[] }>>();
    export const Patch = object(Ticket.omit("id").partial(), { name: "Patch" });
    declare const [ticket, patch]: [Infer<typeof Ticket>, Infer<typeof Patch>];
    const merged: Infer<typeof Ticket> = { ...ticket, ...patch };
    const nothing: Infer<typeof Patch> = {};
    export const Some = Patch.pick("title").extend({ id: integer() });
    const some: Infer<typeof Some> = { id: 1 };
    assertType<Equal<Infer<typeof Patch.shape.title>, string | undefined>>();
    assertType<Equal<Infer<typeof Ticket.shape.status>, "open" | "closed">>();
    export const counts = record(string(), integer());
    assertType<Equal<Infer<typeof counts>, Record<string, number>>>();

    export interface Comment { text: string; replies: Comment[] }
    export const Comment = object({ text: string(), replies: lazy((): Field<Comment> => Comment).list() }, { name: "Comment" });
    const mux = new ServeMux();
    mux.with(validate({ body: Comment }), responds({ 200: Comment })).post("/", (c) => c.input.body.replies[0]!.replies[0]!);
    mux.with(responds({ 200: Picked })).get("/a", () => ({ id: "7", title: "a" }));
    mux.with(responds({ 200: Patch })).get("/b", () => ({ due: null }));

    // @ts-expect-error no such field
    Ticket.pick("titel");
    // @ts-expect-error no such field
    Ticket.omit("titel");
    // @ts-expect-error it was omitted
    patch.id;
    // @ts-expect-error it may be absent
    patch.title.length;
    // @ts-expect-error no such format
    string({ format: "ip" });
    // @ts-expect-error a Date is no calendar day
    mux.with(responds({ 200: Ticket.pick("due") })).get("/c", () => ({ due: new Date() }));
    // @ts-expect-error a reply lacks its text
    mux.with(responds({ 200: Comment })).get("/d", () => ({ text: "a", replies: [{ replies: [] }] }));`;
  await expectTypes(source, { compilerOptions: { declaration: true } });
});
