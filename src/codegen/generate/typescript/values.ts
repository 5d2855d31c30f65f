import type { Node } from "@babel/types";
import type { Project } from "./project.ts";
import { keyOf, type SourceFile, textOf } from "./source-file.ts";

/** What a constant holds: an expression, or in ambient code the type that stands for one. */
export interface Value {
  readonly file: SourceFile;
  readonly node: Node;
  /** Whether `as const` or `Object.freeze` was on the way to it. */
  readonly fixed: boolean;
}

/** The node inside a wrapper that only adds a type or a name. */
function contentOf(file: SourceFile, node: Node): Node | null | undefined {
  switch (node.type) {
    case "VariableDeclarator":
      return node.init ?? ("typeAnnotation" in node.id ? node.id.typeAnnotation : undefined);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSTypeAssertion":
      return node.expression;
    case "CallExpression":
      return textOf(file, node.callee) === "Object.freeze" ? node.arguments[0] : undefined;
    case "TSTypeAnnotation":
    case "TSParenthesizedType":
      return node.typeAnnotation;
    case "TSTypeOperator":
      return node.operator === "readonly" ? node.typeAnnotation : undefined;
    case "TSTypeReference":
      return keyOf(node.typeName) === "Readonly" ? node.typeParameters?.params[0] : undefined;
    case "TSTypeQuery":
      return node.exprName;
    case "TSLiteralType":
      return node.literal;
    default:
      return undefined;
  }
}

/** Looks through casts, `Object.freeze`, `typeof` and the names of constants, to what they stand for. */
export function unwrap(project: Project, file: SourceFile, node: Node, fixed = false): Value {
  const content = contentOf(file, node);
  if (content) {
    const isConst = "typeAnnotation" in node && !!node.typeAnnotation && textOf(file, node.typeAnnotation) === "const";
    return unwrap(project, file, content, fixed || isConst || node.type === "CallExpression");
  }
  const found = project
    .resolve(file, node)
    .find(({ node }) => /^(VariableDeclarator|TSEnumDeclaration)$/.test(node.type));
  if (!found) return { file, node, fixed };
  return project.follow(found.file, found.node, () => unwrap(project, found.file, found.node, fixed));
}

/** The items of a list or the properties of a map, whether it is written out or only declared. */
export function partsOf(node: Node): { kind: "list" | "map"; parts: readonly Node[] } | undefined {
  if (node.type === "ArrayExpression") return { kind: "list", parts: node.elements.filter((item) => item !== null) };
  if (node.type === "TSTupleType") return { kind: "list", parts: node.elementTypes };
  if (node.type === "ObjectExpression") return { kind: "map", parts: node.properties };
  return node.type === "TSTypeLiteral" ? { kind: "map", parts: node.members } : undefined;
}

/** The key and value of a property, unless its key is computed. */
export function propertyOf(node: Node): { key: string; value: Node } | undefined {
  if ((node.type !== "ObjectProperty" && node.type !== "TSPropertySignature") || node.computed) return undefined;
  const key = keyOf(node.key);
  const value = node.type === "ObjectProperty" ? node.value : node.typeAnnotation;
  return key !== undefined && value ? { key, value } : undefined;
}
