import { test } from "vitest";
import { installedPaths } from "../schema/installed.ts";
import { expectTypes } from "../support/typecheck.ts";

test("types follow the declaration, misuse does not compile, and a package can export its fields", async () =>
  expectTypes(
    `import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
    import { defineEnum, EnumCache, type Field, type Infer } from "enumux/enum";
    import { boolean, dateTime, file, integer, number, object, record, string, variants } from "enumux/fields";

    export const Status = defineEnum("Status", ["open", "closed"]);
    declare const length: StandardSchemaV1<string, number>;

    const note = { text: string(), tags: [string()] };
    export const ticket = object({
      id: integer(),
      status: Status.default("open"),
      due: dateTime().nullable(),
      score: number().optional(),
      notes: [note],
      length,
    });
    assertType<Equal<Infer<typeof ticket>, {
      id: number; status: "open" | "closed"; due: Date | null; score: number | undefined;
      notes: { text: string; tags: string[] }[]; length: number;
    }>>();
    const taken: StandardSchemaV1.InferInput<typeof ticket> = { id: 1, due: "2030", notes: [], length: "abc" };

    export const event = variants("to", Status, { open: {}, closed: object({ why: string() }) });
    assertType<Equal<Infer<typeof event>, { to: "open" } | { to: "closed"; why: string }>>();
    export const codes = variants("code", defineEnum("Code", { 404: {} }), { 404: { path: string() } });
    assertType<Equal<Infer<typeof codes>, { code: "404"; path: string }>>();
    // @ts-expect-error a missing variant
    variants("to", Status, { open: {} });
    // @ts-expect-error a variant too many
    variants("to", Status, { open: {}, closed: {}, gone: {} });
    // @ts-expect-error a variant that is no object
    variants("to", Status, { open: {}, closed: string() });

    export const counts = record(Status, [integer()]);
    assertType<Equal<Infer<typeof counts>, { open?: number[]; closed?: number[] }>>();
    export const teams = record(new EnumCache("Team"), boolean());
    const team: boolean | undefined = teams.parse({}).sales;

    export const upload = file().list();
    assertType<Equal<Infer<typeof upload>, File[]>>();
    export const page = integer().optional().default(1);
    assertType<Equal<Infer<typeof page>, number>>();
    const general: Field<number, number | undefined> = page;
    const schemas: (StandardSchemaV1 & StandardJSONSchemaV1)[] = [ticket, event, counts, upload, page];

    // @ts-expect-error a misspelt option
    string({ maxLength: 1 });
    // @ts-expect-error a default of another type
    integer().default("1");
    // @ts-expect-error a field that was not called
    object({ id: integer });
    // @ts-expect-error neither an enum nor a string
    record(integer(), integer());

    export const tolerant = Status.fallback("open");
    assertType<Equal<Infer<typeof tolerant>, "open" | "closed">>();
    assertType<Equal<typeof Status.tuple, readonly ["open" | "closed", ...("open" | "closed")[]]>>();
    export const column = Status.listCodec("name", { fallback: "open" });
    const stored: [("open" | "closed")[], ("open" | "closed")[], number[]] =
      [column.toDb(["open"] as const), column.fromDb(["open"]), Status.listCodec().toDb([])];
    declare const text: string;
    const result = Status.match(text, { open: (name) => name.length }, (other) => other === "");
    assertType<Equal<typeof result, number | boolean>>();
    // @ts-expect-error any string needs \`otherwise\`
    Status.match(text, { open: () => 1, closed: () => 2 });
    // @ts-expect-error an arm for no member
    Status.match(text, { open: () => 1, opne: () => 1 }, () => 2);
    // @ts-expect-error no such member
    Status.fallback("gone");
    // @ts-expect-error nor here
    Status.codec("id", { fallback: "gone" });`,
    { compilerOptions: { types: [], lib: ["es2023", "dom"], ...(await installedPaths()) } },
  ));
