import type { AnyEnum } from "../../schema/index.ts";
import { checkNoClashes } from "../clashes.ts";
import { fail, show } from "../error.ts";
import { breakingChanges, merge, toLock } from "../lock/compare.ts";
import { type Lock, type LockedMember, parseLock } from "../lock/file.ts";
import { TRANSFORMS } from "../naming.ts";
import { comment, quote } from "../text.ts";
import { type ExportOptions, HEADER, isIdentifier, toAscii, toIdentifier } from "./shared.ts";

const SCALARS =
  "double float int32 int64 uint32 uint64 sint32 sint64 fixed32 fixed64 sfixed32 sfixed64 bool string bytes";

/** Within a message, each of these starts something other than a field of that type. */
const KEYWORDS = "enum extend extensions group message oneof option optional repeated required reserved";

const toConstant = (text: string) => TRANSFORMS.constant(toAscii(text));

const withoutUnderscores = (text: string) => text.replaceAll("_", "");
const fits = (id: number | bigint) => id >= -(2 ** 31) && id < 2 ** 31;

/**
 * Makes each value's identifier unique. All enums of a file share one scope, and protoc also rejects two
 * values that differ only in where their underscores stand. The number is what travels, so a suffix does no harm.
 */
function claim(taken: Set<string>, wanted: string, id: number | bigint): string {
  let value = wanted;
  while (taken.has(withoutUnderscores(value))) value += `_${id}`.replace("-", "MINUS_");
  taken.add(withoutUnderscores(value));
  return value;
}

function checkTypeName(type: string): void {
  if (SCALARS.split(" ").includes(type)) {
    fail("unsupported_export", `Protobuf has its own type ${type}, and a field would get that one. Rename the enum.`);
  }
  if (KEYWORDS.split(" ").includes(type)) {
    fail("unsupported_export", `Protobuf reads ${type} as a keyword, and not as a field's type. Rename the enum.`);
  }
}

function protoEnum(
  { typeName, members, options }: AnyEnum,
  retired: readonly LockedMember[],
  taken: Set<string>,
): string {
  const type = toIdentifier(typeName);
  checkTypeName(type);
  const prefix = toIdentifier(toConstant(typeName));
  const constantOf = (name: string) => `${prefix}_${toConstant(name)}`;
  const freeNames = new Set(retired.flatMap(({ name, aliases }) => [name, ...aliases].map(constantOf)));
  const declare = (name: string, id: number | bigint) => {
    const value = claim(taken, constantOf(name), id);
    freeNames.delete(value);
    return `  ${value} = ${id}`;
  };

  // In proto3 the first value is zero, and it is what an absent field reads as.
  const zero = members.filter(({ id }) => Number(id) === 0);
  // protoc compares values without their prefix, unless it is all there is. So `STATUS_` and `STATUS_STATUS` clash.
  const bare = withoutUnderscores(prefix);
  const names = [...members.map(({ name }) => name), ...(zero.length ? [] : ["unspecified"])];
  if (names.some((name) => withoutUnderscores(toConstant(name)) === bare)) taken.add(bare);
  const lines = [...zero, ...members.filter((member) => member !== zero[0])].flatMap((member) => {
    const { name, id, description, deprecated } = member;
    if (!fits(id)) {
      fail(
        "unsupported_export",
        `${typeName}: the id of ${show(name)}, ${id}, is past the 32 bits of a protobuf enum.`,
      );
    }
    const remark = /^[\w -]+$/.test(name) ? "" : ` // ${quote(name)}`;
    return [
      ...comment("  //", description),
      `${declare(name, id)}${deprecated ? " [deprecated = true]" : ""};${remark}`,
    ];
  });
  if (!zero.length) lines.unshift(`${declare("unspecified", 0)};`);

  // Zero always has a value, so it cannot be reserved.
  const freeIds = retired.map(({ id }) => Number(id)).filter((id) => id !== 0 && fits(id));
  if (freeIds.length) lines.push(`  reserved ${freeIds.sort((a, b) => a - b).join(", ")};`);
  if (freeNames.size) lines.push(`  reserved ${[...freeNames].sort().map(quote).join(", ")};`);
  return [...comment("//", options.description), `enum ${type} {`, ...lines, "}"].join("\n");
}

/** The lock with every id that has fallen free marked as retired, whether or not `enumux lock` has recorded that yet. */
function withRetired(enums: readonly AnyEnum[], text: string): Lock {
  const before = parseLock(text);
  const now = toLock(enums);
  const reused = breakingChanges(before, now).find(({ code }) => code === "id_reused");
  return reused ? fail("breaking_change", reused.message) : merge(before, now);
}

function packageLine(name: string): string {
  if (name.split(".").every(isIdentifier)) return `package ${name};`;
  return fail("invalid_option", `${show(name)} is not a protobuf package. Join identifiers with dots, as in shop.v1.`);
}

export function toProto(enums: readonly AnyEnum[], options: ExportOptions): string {
  const types = enums.map(({ typeName }) => [typeName, toIdentifier(typeName)] as const);
  checkNoClashes("protobuf", types);
  const taken = new Set(types.map(([, type]) => withoutUnderscores(type)));
  const lock = options.lock === undefined ? undefined : withRetired(enums, options.lock);
  const retiredOf = ({ typeName }: AnyEnum) => lock?.get(typeName)?.members.filter(({ retired }) => retired) ?? [];
  return [
    `// ${HEADER}`,
    'syntax = "proto3";',
    ...(options.package === undefined ? [] : [packageLine(options.package)]),
    ...enums.map((entry) => protoEnum(entry, retiredOf(entry), taken)),
  ].join("\n\n");
}
