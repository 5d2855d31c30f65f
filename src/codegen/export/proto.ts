import type { AnyEnum } from "../../enum/index.ts";
import { fail, show } from "../error.ts";
import { TRANSFORMS } from "../naming.ts";
import { comment, quote } from "../text.ts";
import { HEADER, refuseClashes, toAscii, toIdentifier } from "./shared.ts";

const toConstant = (text: string) => TRANSFORMS.constant(toAscii(text));

/**
 * Makes each value's identifier unique. All enums of a file share one scope, and protoc also refuses two
 * values that differ only in where their underscores stand. The number is what travels, so a suffix does no harm.
 */
function claim(taken: Set<string>, wanted: string, id: number | bigint): string {
  let value = wanted;
  while (taken.has(value.replaceAll("_", ""))) value += `_${id}`.replace("-", "MINUS_");
  taken.add(value.replaceAll("_", ""));
  return value;
}

function protoEnum({ typeName, members, options }: AnyEnum, taken: Set<string>): string {
  const prefix = toIdentifier(toConstant(typeName));
  // In proto3 the first value is zero, and it is what an absent field reads as.
  const zero = members.filter(({ id }) => Number(id) === 0);
  const values = [...zero, ...members.filter((member) => member !== zero[0])].flatMap((member) => {
    const { name, id, description, deprecated } = member;
    if (id < -(2 ** 31) || id >= 2 ** 31) {
      fail(
        "unsupported_export",
        `${typeName}: the id of ${show(name)}, ${id}, is past the 32 bits of a protobuf enum.`,
      );
    }
    const value = claim(taken, `${prefix}_${toConstant(name)}`, id);
    const remark = /^[\w -]+$/.test(name) ? "" : ` // ${quote(name)}`;
    return [...comment("  //", description), `  ${value} = ${id}${deprecated ? " [deprecated = true]" : ""};${remark}`];
  });
  if (!zero.length) values.unshift(`  ${claim(taken, `${prefix}_UNSPECIFIED`, 0)} = 0;`);
  return [...comment("//", options.description), `enum ${toIdentifier(typeName)} {`, ...values, "}"].join("\n");
}

export function toProto(enums: readonly AnyEnum[]): string {
  const types = enums.map(({ typeName }) => [typeName, toIdentifier(typeName)] as const);
  refuseClashes("protobuf", types);
  const taken = new Set(types.map(([, type]) => type.replaceAll("_", "")));
  return [`// ${HEADER}`, 'syntax = "proto3";', ...enums.map((entry) => protoEnum(entry, taken))].join("\n\n");
}
