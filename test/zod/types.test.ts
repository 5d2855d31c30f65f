import { test } from "vitest";
import { expectTypes } from "../support/typecheck.ts";

test("zodEnum, encode and media are typed", () =>
  expectTypes(`
    import { defineEnum, defineFlags, EnumCache, ServeMux } from "enumux";
    import { integer, object } from "enumux/fields";
    import { media, responds, validate } from "enumux/middleware";
    import { describe } from "enumux/openapi";
    import { zodEnum } from "enumux/zod";
    import { z } from "zod";
    type Same<A, B> = [A, B] extends [B, A] ? true : false;
    const Status = defineEnum("Status", ["open", "closed"]);
    const Perm = defineFlags("Perm", ["read", "write"]);
    const status = zodEnum(Status);
    export const Ticket = z.object({
      status: status.default("open"),
      perm: zodEnum(Perm),
      team: zodEnum(new EnumCache("Team")).optional(),
      counts: z.record(status, z.int()),
    });
    type Name = "open" | "closed";
    true satisfies Same<z.output<typeof Ticket>, { status: Name; perm: ("read" | "write")[]; team?: string; counts: { [N in Name]?: number } }>;
    const tagged = z.discriminatedUnion("is", [
      z.object({ is: zodEnum(Status.pick("open")), a: z.int() }),
      z.object({ is: zodEnum(Status.pick("closed")) }),
    ]);
    true satisfies Same<z.output<typeof tagged>, { is: "open"; a: number } | { is: "closed" }>;
    // @ts-expect-error
    status.default("opne");
    // @ts-expect-error
    zodEnum(Status.optional());

    const mux = new ServeMux();
    mux.with(validate({ body: Ticket }), responds({ 200: Ticket })).post("/", (c) => c.input.body);
    // @ts-expect-error
    mux.with(responds({ 200: { status } })).get("/", () => ({ status: "opne" }));

    const at = z.codec(z.string(), z.date(), { decode: (text) => new Date(text), encode: (date) => date.toJSON() });
    const shape = { a: at, b: [z.object({ at })], c: object({ at, n: integer().optional() }), d: object({ at }).nullable(), e: Status.default("open") };
    const now = new Date();
    const value = { a: now, b: [{ at: now }], c: { at: now }, d: { at: now } };
    const encoded = mux.with(responds({ 200: shape }, { encode: true }));
    encoded.get("/", () => value).get("/", () => ({ ...value, d: null }));
    // @ts-expect-error
    encoded.get("/", () => ({ ...value, a: "" }));
    // @ts-expect-error
    encoded.get("/", () => ({ ...value, c: { at: "" } }));
    // @ts-expect-error
    encoded.get("/", () => ({ ...value, d: { at: "" } }));
    // @ts-expect-error
    mux.with(responds({ 200: shape }, { encode: false })).get("/", () => value);

    const csv = mux.with(responds({ 200: media("text/csv") }), describe({ responses: { 404: media("text/html") } }));
    csv.get("/", () => "a").get("/", async () => new Uint8Array()).get("/", async function* () { yield "a"; });
    // @ts-expect-error
    csv.get("/", () => ({ a: 1 }));
  `));
