import type { AnyEnum, Member } from "../../schema/index.ts";
import { checkNoClashes } from "../clashes.ts";
import { fail, show } from "../error.ts";
import { quote } from "../text.ts";
import { HEADER, isIdentifier, toIdentifier } from "./shared.ts";

const BUILT_IN_TYPES = ["Int", "Float", "String", "Boolean", "ID"];
/** A schema takes the types with these names for its roots, which must be objects. */
const ROOT_TYPES = ["Query", "Mutation", "Subscription"];

function graphqlString(text: string): string {
  if (/\p{Cs}/u.test(text)) fail("unsupported_export", `GraphQL cannot hold the half character in ${show(text)}.`);
  return quote(text);
}

const isValue = (text: string) => isIdentifier(text) && !/^(__|(true|false|null)$)/.test(text);

/** Two leading underscores are for introspection. */
const toName = (text: string) => toIdentifier(text).replace(/^_{2,}/, "_");

/** The name itself wherever GraphQL allows it, so that resolvers need no mapping. */
function toValue({ name, key }: Member<number | bigint>): string {
  const value = [name, key].find(isValue) ?? toName(name);
  return isValue(value) ? value : `${value}_`;
}

function graphqlEnum({ typeName, members, options }: AnyEnum): string {
  const type = toName(typeName);
  if (BUILT_IN_TYPES.includes(type)) fail("unsupported_export", `GraphQL has its own type ${type}. Rename the enum.`);
  if (ROOT_TYPES.includes(type)) {
    fail("unsupported_export", `GraphQL takes ${type} for a root type, which an enum cannot be. Rename the enum.`);
  }
  checkNoClashes(
    `the GraphQL enum ${type}`,
    members.map((member) => [member.name, toValue(member)]),
    "Give the one that is not a GraphQL name a key that is.",
  );
  const values = members.flatMap((member) => {
    const { name, description, deprecated } = member;
    const value = toValue(member);
    const reason = typeof deprecated === "string" ? `(reason: ${graphqlString(deprecated)})` : "";
    const line = `  ${value}${deprecated ? ` @deprecated${reason}` : ""}${value === name ? "" : ` # ${quote(name)}`}`;
    return description ? [`  ${graphqlString(description)}`, line] : [line];
  });
  return [...(options.description ? [graphqlString(options.description)] : []), `enum ${type} {`, ...values, "}"].join(
    "\n",
  );
}

export function toGraphql(enums: readonly AnyEnum[]): string {
  checkNoClashes(
    "GraphQL",
    enums.map(({ typeName }) => [typeName, toName(typeName)]),
  );
  return [`# ${HEADER}`, ...enums.map(graphqlEnum)].join("\n\n");
}
