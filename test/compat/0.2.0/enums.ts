// A library of enums, which names the types that its declaration files need.

import assert from "node:assert/strict";
import * as root from "enumux";
import {
  type AnyEnum,
  type Codec,
  type CodecOptions,
  defineEnum,
  defineFlags,
  type Enum,
  EnumCache,
  EnumError,
  type EnumId,
  type EnumIssue,
  type EnumOptions,
  EnumRegistry,
  type EnumSnapshot,
  type Field,
  type Flags,
  type Infer,
  type KnownMember,
  type ListOptions,
  type Member,
  type MemberOptions,
  type NamesByKey,
  type StandardProps,
} from "enumux/enum";

const options: EnumOptions = { ignoreCase: true, extensible: true };
const closed = { id: 5, labels: { de: "Geschlossen" } } as const satisfies MemberOptions;
const Status = defineEnum(
  "Status",
  { open: 1, inProgress: { id: 2, name: "in_progress", aliases: ["wip"] }, closed },
  options,
);
type Status = Infer<typeof Status>;
const Perm = defineFlags("Perm", { read: 1, write: 2 });
const Team = new EnumCache("Team").set(1, "sales");

const keysOf = <M extends KnownMember>(of: Enum<M>): NamesByKey<M> => of.enum;
const inProgress: "in_progress" = keysOf(Status).inProgress;
assert.equal(Status.parse("WIP"), inProgress);

const member: Member = Status.member("closed");
assert.equal(member.labels.de, "Geschlossen");
const everything = (of: Flags): EnumId => of.encode(of.names);
assert.equal(everything(Perm), 3);

const lenient: CodecOptions<Status> = { fallback: "open" };
const column: Codec<Status, number> = Status.codec("id", lenient);
assert.deepEqual([column.toDb("closed"), column.fromDb(2), column.fromDb(99)], [5, "in_progress", "open"]);

const limits: ListOptions = { max: 2, unique: true };
const some: Field<Status[], unknown> = Status.list(limits);
assert.deepEqual(some.parse("wip,open"), ["in_progress", "open"]);
assert.throws(
  () => some.parse("open,wip,closed"),
  (error) => error instanceof EnumError && error.code === "too_many",
);
assert.deepEqual(Status.pick("open", "closed").names, ["open", "closed"]);
assert.deepEqual(Status.omit("closed").names, ["open", "in_progress"]);

const standard: StandardProps<Status, unknown> = Status["~standard"];
const issue: EnumIssue | undefined = standard.validate("opne").issues?.[0];
assert.deepEqual([issue?.code, issue?.received, issue?.suggestion], ["invalid_value", "opne", "open"]);

const registry = new EnumRegistry().register(Status, Perm, Team);
const kinds: EnumSnapshot["kind"][] = [...registry].map((of: AnyEnum) => of.kind);
assert.deepEqual(kinds.sort(), ["cache", "enum", "flags"]);

assert.deepEqual(
  [root.defineEnum, root.defineFlags, root.EnumCache, root.EnumError, root.EnumRegistry],
  [defineEnum, defineFlags, EnumCache, EnumError, EnumRegistry],
);

/** The same types come from the main entry point. */
export type FromRoot = [
  root.AnyEnum,
  root.Codec<Status, number>,
  root.CodecOptions,
  root.Enum,
  root.EnumId,
  root.EnumIssue,
  root.EnumOptions,
  root.EnumSnapshot,
  root.Field<Status>,
  root.Flags,
  root.Infer<typeof Status>,
  root.KnownMember,
  root.ListOptions,
  root.Member,
  root.MemberOptions,
  root.NamesByKey<root.KnownMember>,
  root.StandardProps<Status, string>,
];
