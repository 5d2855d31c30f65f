import type { Node, TSIndexedAccessType } from "@babel/types";
import type { Naming } from "../../naming.ts";
import { readMember } from "./comments.ts";
import type { Entry } from "./members.ts";
import type { Project } from "./project.ts";
import { keyOf, type SourceFile, textOf } from "./source-file.ts";
import { partsOf, propertyOf, unwrap } from "./values.ts";

/** What a type is made of: its strings, and the text of each part that is something else. */
interface Union {
  readonly entries: Entry[];
  readonly others: string[];
  /** The aliases, lists and maps that were read for it. */
  readonly sources: ReadonlySet<Node>;
}

function stringOf(node: Node): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  return node.type === "TemplateLiteral" && !node.expressions.length ? node.quasis[0]?.value.cooked : undefined;
}

/** Whether a type takes all the values of a list or of a map, and of which. */
function indexed(file: SourceFile, { objectType, indexType }: TSIndexedAccessType): "list" | "map" | undefined {
  const bare = (node: Node) => textOf(file, node).replace(/[\s()]/g, "");
  if (!bare(objectType).startsWith("typeof")) return undefined;
  if (bare(indexType) === "number") return "list";
  return bare(indexType) === `keyof${bare(objectType)}` ? "map" : undefined;
}

/**
 * Reads `"a" | "b"`, through aliases of other unions, `(typeof LIST)[number]` and `(typeof MAP)[keyof typeof MAP]`.
 * Given a constant in place of a type, it reads that list or map.
 */
export function readUnion(project: Project, home: SourceFile, start: Node, naming: Naming): Union {
  const others: string[] = [];
  const sources = new Set<Node>();
  const typeParameters = new Set<string | undefined>();

  const other = (file: SourceFile, node: Node): Entry[] => {
    others.push(textOf(file, node));
    return [];
  };

  const once = (node: Node, read: () => Entry[]): Entry[] => {
    if (sources.has(node)) return [];
    sources.add(node);
    return read();
  };

  const ofString = (file: SourceFile, node: Node): Entry[] => {
    const value = stringOf(unwrap(project, file, node).node);
    return value ? [{ ...readMember(file, node, value, naming), value, keepsFirst: true }] : other(file, node);
  };

  const ofProperty = (file: SourceFile, node: Node): Entry[] => {
    const property = propertyOf(node);
    const value = property && stringOf(unwrap(project, file, property.value).node);
    if (!property || value === undefined) return other(file, node);
    const keepsFirst = node.type === "ObjectProperty";
    return [{ ...readMember(file, node, property.key, naming), name: value, value, keepsFirst }];
  };

  const ofConstant = (from: SourceFile, reference: Node, kind?: "list" | "map"): Entry[] => {
    const { file, node } = unwrap(project, from, reference);
    const found = partsOf(node);
    if (!found || found.kind !== (kind ?? found.kind)) return other(from, reference);
    return once(node, () => {
      const entries = found.parts.flatMap((part) => {
        if (part.type === "SpreadElement") return ofConstant(file, part.argument, found.kind);
        return found.kind === "map" ? ofProperty(file, part) : ofString(file, part);
      });
      // A key that is written again, as after a spread, loses its earlier value.
      const last = new Map(entries.map(({ key, value }) => [key, value]));
      return entries.filter(({ key, value }) => last.get(key) === value);
    });
  };

  const ofType = (file: SourceFile, node: Node): Entry[] => {
    switch (node.type) {
      case "TSLiteralType":
        return ofString(file, node);
      case "TSUnionType":
        return node.types.flatMap((part) => ofType(file, part));
      case "TSParenthesizedType":
        return ofType(file, node.typeAnnotation);
      case "TSTypeAliasDeclaration":
        for (const { name } of node.typeParameters?.params ?? []) typeParameters.add(name);
        return once(node, () => ofType(file, node.typeAnnotation));
      case "TSTypeReference": {
        const alias = project.resolve(file, node.typeName).find(({ node }) => node.type === "TSTypeAliasDeclaration");
        return alias && !typeParameters.has(keyOf(node.typeName)) ? ofType(alias.file, alias.node) : other(file, node);
      }
      case "TSIndexedAccessType": {
        const kind = indexed(file, node);
        return kind ? ofConstant(file, node.objectType, kind) : other(file, node);
      }
      // Absence is not a member: the field's `nullable()` and `optional()` say that.
      case "TSNullKeyword":
      case "TSUndefinedKeyword":
        return [];
      default:
        return other(file, node);
    }
  };

  const entries = start.type === "VariableDeclarator" ? ofConstant(home, start) : ofType(home, start);
  return { entries, others, sources };
}
