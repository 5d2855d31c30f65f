import type { Node } from "@babel/types";
import type { DraftMember } from "../draft.ts";
import type { Naming } from "../naming.ts";
import { readMember } from "./comments.ts";
import type { Project } from "./project.ts";
import { keyOf, type SourceFile, textOf } from "./source-file.ts";

/** What a type is made of: its string literals, and the text of each part that is something else. */
interface Union {
  readonly members: DraftMember[];
  readonly others: string[];
  /** Whether it may well be meant as a set of names, so that leaving it out deserves a word. */
  readonly likely: boolean;
}

/** Types that only a compiler can list: `keyof T`, `T["k"]`, a template, `Exclude<...>`, `Direction.Up`. */
function isComputed(project: Project, file: SourceFile, node: Node): boolean {
  if (node.type === "TSTypeOperator") return node.operator === "keyof";
  if (node.type !== "TSTypeReference") return /^(TSIndexedAccessType|(TS)?TemplateLiteral(Type)?)$/.test(node.type);
  const name = node.typeName.type === "TSQualifiedName" ? node.typeName.left : node.typeName;
  const ofEnum = project.resolve(file, name).some((found) => found.node.type === "TSEnumDeclaration");
  return ofEnum || /^(Exclude|Extract|Uppercase|Lowercase)$/.test(keyOf(name) ?? "");
}

/** Reads `"a" | "b"`, through aliases of other unions, `(typeof LIST)[number]` and `(typeof MAP)[keyof typeof MAP]`. */
export function readUnion(project: Project, home: SourceFile, type: Node, naming: Naming): Union {
  const members = new Map<string, DraftMember>();
  const others: string[] = [];
  const seen = new Set<Node>();
  let computed = false;

  const visitDeclared = (file: SourceFile, reference: Node, kind: Node["type"]): boolean => {
    const found = project.resolve(file, reference).find(({ node }) => node.type === kind);
    if (found) visit(found.file, found.node);
    return !!found;
  };

  /** Whether the node is of a kind that a string union can be built from. */
  const read = (file: SourceFile, node: Node): boolean => {
    const all = (parts: readonly (Node | null | undefined)[]) => {
      for (const part of parts) if (part) visit(file, part);
      return true;
    };
    switch (node.type) {
      case "StringLiteral":
      case "TemplateLiteral": {
        const key =
          node.type === "StringLiteral" ? node.value : !node.expressions.length && node.quasis[0]?.value.cooked;
        if (!key) return false;
        if (!members.has(key)) members.set(key, readMember(file, node, key, naming));
        return true;
      }
      case "TSLiteralType":
        return all([node.literal]);
      case "TSUnionType":
        return all(node.types);
      case "TSTypeAliasDeclaration":
      case "TSParenthesizedType":
        return all([node.typeAnnotation]);
      case "TSTypeReference":
        return visitDeclared(file, node.typeName, "TSTypeAliasDeclaration");
      case "TSIndexedAccessType": {
        const list = node.objectType.type === "TSParenthesizedType" ? node.objectType.typeAnnotation : node.objectType;
        if (list.type !== "TSTypeQuery") return false;
        const index = textOf(file, node.indexType).replace(/[\s()]/g, "");
        const whole = index === "number" || index === `keyoftypeof${textOf(file, list.exprName)}`;
        return whole && visitDeclared(file, list.exprName, "VariableDeclarator");
      }
      case "ObjectExpression":
        return all(node.properties);
      case "ObjectProperty": {
        const key = node.computed ? undefined : keyOf(node.key);
        if (key === undefined || node.value.type !== "StringLiteral") return false;
        const member = readMember(file, node, key, naming);
        if (!members.has(node.value.value)) members.set(node.value.value, { ...member, name: node.value.value });
        return true;
      }
      case "VariableDeclarator":
        return all([node.init]);
      case "TSAsExpression":
      case "TSSatisfiesExpression":
        return all([node.expression]);
      case "ArrayExpression":
        return all(node.elements);
      case "SpreadElement":
        return visitDeclared(file, node.argument, "VariableDeclarator");
      default:
        // Absence is not a member: the field's `nullable()` and `optional()` say that.
        return node.type === "TSNullKeyword" || node.type === "TSUndefinedKeyword";
    }
  };

  const visit = (file: SourceFile, node: Node): void => {
    if (seen.has(node)) return;
    seen.add(node);
    if (read(file, node)) return;
    others.push(textOf(file, node));
    computed ||= node.type === "ObjectProperty" || isComputed(project, file, node);
  };

  visit(home, type);
  return { members: [...members.values()], others, likely: computed || members.size > 0 };
}
