import type { Node } from "@babel/types";
import { fail, show } from "../../error.ts";
import type { Naming } from "../../naming.ts";
import type { DraftMember } from "../draft/draft.ts";
import { readMember } from "./comments.ts";
import type { Declaration, Project } from "./project.ts";
import { keyOf, placeOf, type SourceFile, textOf } from "./source-file.ts";
import { readUnion } from "./unions.ts";

export const isModel = ({ node }: Declaration) =>
  ["TSInterfaceDeclaration", "ClassDeclaration", "TSTypeAliasDeclaration"].includes(node.type);

/** The key of a member that holds public data: not a method, and not static, private or protected. */
function dataKey(node: Node): Node | undefined {
  if ("static" in node && node.static) return undefined;
  if ("accessibility" in node && node.accessibility && node.accessibility !== "public") return undefined;
  if (node.type === "TSParameterProperty") {
    return node.parameter.type === "AssignmentPattern" ? node.parameter.left : node.parameter;
  }
  if (node.type !== "TSPropertySignature" && node.type !== "ClassProperty" && node.type !== "ClassAccessorProperty") {
    return undefined;
  }
  const type = node.typeAnnotation?.type === "TSTypeAnnotation" ? node.typeAnnotation.typeAnnotation.type : "";
  const value = "value" in node ? node.value?.type : "";
  return node.key.type === "PrivateName" || /Function/.test(`${type} ${value}`) ? undefined : node.key;
}

/**
 * The data fields of an interface, class or object type, inherited ones first. `skipBase` says whether to go
 * without a base that cannot be read, such as an ORM's.
 */
export function readFields(
  project: Project,
  model: readonly Declaration[],
  naming: Naming,
  skipBase: (name: string) => boolean,
): DraftMember[] {
  const reject = (file: SourceFile, node: Node, why: string) =>
    fail("invalid_source", `Cannot list the fields of ${show(textOf(file, node))}: ${why}.`, placeOf(file, node));

  const ofDeclarations = (declarations: readonly Declaration[]): DraftMember[] => {
    const fields = new Map<string, DraftMember>();
    for (const { file, node } of declarations) {
      for (const field of project.follow(file, node, () => ofType(file, node))) {
        // A field that is declared again keeps its place, and its description unless it has a new one.
        fields.set(field.key, { ...field, description: field.description || fields.get(field.key)?.description });
      }
    }
    return [...fields.values()];
  };

  const ofMember = (file: SourceFile, node: Node): DraftMember[] => {
    if (node.type === "ClassMethod" && node.kind === "constructor") {
      return node.params.flatMap((parameter) => ofMember(file, parameter));
    }
    const key = dataKey(node);
    if (!key) return [];
    const text = "computed" in node && node.computed && key.type === "Identifier" ? undefined : keyOf(key);
    if (text === undefined && textOf(file, key).startsWith("Symbol.")) return [];
    return [readMember(file, node, text ?? reject(file, node, "its key is computed"), naming)];
  };

  const ofReference = (file: SourceFile, name: Node, [inner, keys]: readonly Node[] = []): DraftMember[] => {
    const declarations = project.resolve(file, name).filter(isModel);
    if (declarations.length) return ofDeclarations(declarations);
    const utility = keyOf(name) ?? "";
    if (inner && ["Partial", "Required", "Readonly"].includes(utility)) return ofType(file, inner);
    if (inner && keys && (utility === "Pick" || utility === "Omit")) {
      const { entries, others } = readUnion(project, file, keys, {});
      if (others.length) reject(file, keys, "these keys are not all strings");
      const listed = new Set(entries.map(({ value }) => value));
      return ofType(file, inner).filter(({ key }) => listed.has(key) === (utility === "Pick"));
    }
    const base = textOf(file, name.type === "CallExpression" ? name.callee : name);
    if (skipBase(base)) return [];
    const why = "it is not declared in this file or in one that it imports by relative path";
    return reject(file, name, `${why}. To go without its fields, pass --exclude ${base}`);
  };

  const ofType = (file: SourceFile, node: Node): DraftMember[] => {
    const own = (members: readonly Node[]) => members.flatMap((member) => ofMember(file, member));
    switch (node.type) {
      case "TSInterfaceDeclaration":
        return [...(node.extends ?? []).flatMap((base) => ofType(file, base)), ...own(node.body.body)];
      case "ClassDeclaration":
        return [...(node.superClass ? ofReference(file, node.superClass) : []), ...own(node.body.body)];
      case "TSTypeLiteral":
        return own(node.members);
      case "TSTypeAliasDeclaration":
      case "TSParenthesizedType":
        return ofType(file, node.typeAnnotation);
      case "TSIntersectionType":
        return node.types.flatMap((part) => ofType(file, part));
      case "TSTypeReference":
        return ofReference(file, node.typeName, node.typeParameters?.params);
      case "TSExpressionWithTypeArguments":
        return ofReference(file, node.expression, node.typeParameters?.params);
      default:
        return reject(file, node, "it is not an object type, an intersection, or a Pick, Omit or Partial of one");
    }
  };

  return ofDeclarations(model);
}
