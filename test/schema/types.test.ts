import { test } from "vitest";
import { expectTypes } from "../support/typecheck.ts";

const declarations = `
import { type AnyEnum, type Codec, defineEnum, defineFlags, type Enum, EnumCache, EnumError, EnumRegistry,
  type Field, type Flags, type Infer } from "enumux/enum";

const Status = defineEnum("Status", {
  open: { id: 1, meta: { color: "green" } },
  inProgress: { id: 2, name: "in_progress", aliases: ["wip"], meta: { color: "amber", slow: true } },
  closed: { meta: { color: "grey" } },
});
type Status = Infer<typeof Status>;
const Perm = defineFlags("Perm", { read: 1, write: 2 });
const Team = new EnumCache("Team");
declare const status: Status;
declare const text: string;
`;

// As a front end compiles them: with no Node types, and with the declarations themselves checked.
const check = (source: string) =>
  expectTypes(declarations + source, {
    compilerOptions: { types: [], skipLibCheck: false, skipDefaultLibCheck: true },
  });

test("an enum's types follow its declaration", () =>
  check(`
  assertType<Equal<Status, "open" | "in_progress" | "closed">>();
  assertType<Equal<typeof Status.typeName, "Status">>();
  assertType<Equal<typeof Status.enum.inProgress, "in_progress">>();
  assertType<Equal<typeof Status.names, readonly Status[]>>();
  assertType<Equal<ReturnType<typeof Status.parse>, Status>>();
  assertType<Equal<ReturnType<typeof Status.tryParse>, Status | undefined>>();
  for (const name of Status) assertType<Equal<typeof name, Status>>();
  for (const { name, id } of Status.members) { const pair: [Status, number] = [name, id]; }
  if (Status.is(text)) assertType<Equal<typeof text, Status>>();
  // @ts-expect-error an alias is no value
  Status.idOf("wip");
  // @ts-expect-error nor is a key
  Status.default("inProgress");

  const Color = defineEnum("Color", ["red", { name: "dark_blue", key: "darkBlue", id: 9 }]);
  assertType<Equal<Infer<typeof Color>, "red" | "dark_blue">>();
  assertType<Equal<typeof Color.enum.darkBlue, "dark_blue">>();
  const Code = defineEnum("Code", { ok: 200, 404: "not_found", gone: "GONE" });
  assertType<Equal<Infer<typeof Code>, "ok" | "not_found" | "GONE">>();
  enum Native { Low, High = 5, Other = "other" }
  const Level = defineEnum("Level", Native);
  assertType<Equal<Infer<typeof Level>, "Low" | "High" | "other">>();
  Level.nameOf(Native.High);
  const Late = defineEnum("Late", [text]);
  assertType<Equal<Infer<typeof Late>, string>>();
  Late.pick("a").member("a").id.toFixed();
  // @ts-expect-error only flags have bigint ids
  defineEnum("Big", { a: 1n });
  // @ts-expect-error a misspelt option
  defineEnum("Case", ["a"], { ignorecase: true });

  const length = Status.match(status, { open: () => 1, in_progress: (name) => name, closed: () => 3 });
  const result: number | "in_progress" = length;
  // @ts-expect-error a missing arm
  Status.match(status, { open: () => 1, in_progress: () => 2 });
  // @ts-expect-error an arm too many
  Status.match(status, { open: () => 1, in_progress: () => 2, closed: () => 3, gone: () => 4 });

  const color = Status.member(status).meta.color;
  assertType<Equal<typeof color, "green" | "amber" | "grey">>();
  const slow: true = Status.member("in_progress").meta.slow;
  // @ts-expect-error a wrong meta field
  Status.member("open").meta.colour;
  // @ts-expect-error a field of another member
  Status.member("open").meta.slow;

  const Active = Status.omit("closed");
  assertType<Equal<Infer<typeof Active>, "open" | "in_progress">>();
  Active.match("open", { open: () => 1, in_progress: () => 2 });
  // @ts-expect-error a member removed by omit
  Active.idOf("closed");
  // @ts-expect-error and its key
  Active.enum.closed;
  // @ts-expect-error no such member
  Status.omit("gone");
  const Open = Status.pick("open");
  assertType<Equal<Infer<typeof Open>, "open">>();
  const More = Status.extend("More", { onHold: "on_hold" });
  assertType<Equal<Infer<typeof More>, Status | "on_hold">>();
  `));

test("fields, flags, codecs and registries keep the types", () =>
  check(`
  import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";

  const maybe = Status.list().optional();
  assertType<Equal<Infer<typeof maybe>, Status[] | undefined>>();
  const filled = Status.optional().nullable().default("open");
  assertType<Equal<Infer<typeof filled>, Status | null>>();
  assertType<Equal<StandardSchemaV1.InferInput<typeof filled>, Status | null | undefined>>();
  assertType<Equal<StandardSchemaV1.InferOutput<typeof Status>, Status>>();
  const schemas: (StandardSchemaV1 & StandardJSONSchemaV1)[] = [Status, Perm, Team, maybe, filled];
  const field: Field<Status> = Status;
  // @ts-expect-error a list's default is a list
  Status.list().default("open");

  assertType<Equal<Infer<typeof Perm>, ("read" | "write")[]>>();
  assertType<Equal<ReturnType<typeof Perm.encode>, number>>();
  const Wide = defineFlags("Wide", { low: 1, top: { id: 2n ** 63n } });
  assertType<Equal<ReturnType<typeof Wide.encode>, bigint>>();
  Perm.has(Perm.default(["read"]).parse(text), "read", ["write"]);
  // @ts-expect-error no such flag
  Perm.add([], "exec");

  const byId: Codec<Status, number> = Status.codec("id");
  const stored: [number, Status, string, bigint] =
    [byId.toDb("open"), byId.fromDb(1n), Perm.codec("name").toDb([]), Wide.codec().toDb(["top"])];
  const nullable = [byId.toDb(null), byId.fromDb(null)] as const;
  assertType<Equal<typeof nullable, readonly [number | null, Status | null]>>();
  // @ts-expect-error any string is not a Status
  byId.toDb(text);

  assertType<Equal<Infer<typeof Team>, string>>();
  const all: AnyEnum[] = [Status, Perm, Wide, Team];
  const registry = new EnumRegistry().register(Status, Perm);
  assertType<Equal<ReturnType<typeof registry.get<"Status">>, typeof Status>>();
  const Color = registry.define("Color", ["red"]);
  assertType<Equal<Infer<typeof Color>, "red">>();
  const plain: EnumRegistry = registry;
  const other = plain.get("Color");
  other.optional().parse(text);
  other.codec("id").fromDb(1);
  other.label(other.nameOf(other.idOf(other.member(text).name)), "de");
  if (other.kind === "flags") other.decode(1);
  for (const entry of registry) if (entry.kind === "cache") entry.set(1, "a");

  const general: [Enum, Flags, EnumCache] = [Status, Wide, Team];
  declare const error: unknown;
  if (error instanceof EnumError && error.code === "invalid_value") error.allowed?.join();
  `));
