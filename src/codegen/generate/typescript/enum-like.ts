// Only a compiler can tell what a type comes to. These guesses decide which exports that cannot be read deserve a
// warning, and they lean towards one: a lost enum costs more than a needless line.

import type { Node, TSTypeAliasDeclaration, TSTypeReference } from "@babel/types";
import type { Project } from "./project.ts";
import { type SourceFile, textOf } from "./source-file.ts";
import { partsOf, propertyOf, unwrap, type Value } from "./values.ts";

/** The standard types that are objects, whatever they are given. */
const OBJECT_TYPE =
  /^(Record|Partial|Required|Pick|Omit|InstanceType|\w*Parameters|\w*Array(Buffer|Like)?|(Readonly|Weak)?(Map|Set)|Promise(Like)?|\w*Itera(ble|tor)|Date|RegExp|Error|Function|Object|Buffer|Blob|URL)$/;
/** The standard types that give some or all of their first argument. */
const FILTER_TYPE = /^(Exclude|Extract|NonNullable|Readonly|Awaited|NoInfer)$/;
/** How schema libraries write a set of names, and what is surely not one: `z.enum(`, `z.ZodEnum<`, `v.object(`. */
const ENUM_SCHEMA = /^[\w$.\s]*(enum|picklist|literals?)\s*[(<]/i;
const OTHER_SCHEMA = /^[\w$.\s]*(object|array|record|tuple|extend|merge|pick|omit|partial|string|number)\s*[(<]/i;
/** What makes an enum of such a schema after all: `.keyof()`, `.shape.size`, `z.string().pipe(z.enum(`. */
const NARROWED = /\.(keyof\(\)|shape\.[\w$]+|element)$|^[\w$.\s]*(string|number)\s*[(<].*(enum|literal)/is;
const SCALAR =
  /^((String|Numeric|BigInt|Template)Literal|(Unary|Binary|Member)Expression|SpreadElement|TSBigIntKeyword)$/;

const leftmost = (name: Node): Node => (name.type === "TSQualifiedName" ? leftmost(name.left) : name);

/** Whether a constant is a flat list or map of fixed values, the schema of an enum, or an enum by another name. */
export function holdsMembers(project: Project, { file, node, fixed }: Value): boolean {
  const parts = partsOf(node)?.parts;
  if (!parts) return node.type === "TSEnumDeclaration" || ENUM_SCHEMA.test(textOf(file, node));
  const isScalar = (part: Node) => {
    const { file: home, node: value } = unwrap(project, file, propertyOf(part)?.value ?? part);
    if (value.type === "Identifier") return project.resolve(home, value).some(({ unfollowed }) => unfollowed);
    // `Direction.Up`, as a type.
    if (value.type === "TSTypeReference") return value.typeName.type === "TSQualifiedName";
    // What was computed, such as `1 << 4`, is declared as `readonly A: number`.
    return SCALAR.test(value.type) || (value.type === "TSNumberKeyword" && "readonly" in part && !!part.readonly);
  };
  return (fixed || node.type.startsWith("TS")) && parts.length > 0 && parts.every(isScalar);
}

/** Whether a type may come to a set of strings or numbers. */
export function mayBeMembers(project: Project, home: SourceFile, start: TSTypeAliasDeclaration): boolean {
  // An alias is checked once with arguments that may be members, and once with others. A self-reference counts as no.
  const verdicts = [new Map<Node, boolean>(), new Map<Node, boolean>()] as const;

  const ofAlias = (file: SourceFile, alias: TSTypeAliasDeclaration, given: boolean): boolean => {
    const known = verdicts[given ? 1 : 0];
    if (!known.has(alias)) {
      known.set(alias, false);
      const parameters = alias.typeParameters?.params ?? [];
      const bound = new Map(parameters.map((parameter) => [parameter.name, given || !!parameter.default]));
      known.set(alias, ofType(file, alias.typeAnnotation, bound));
    }
    return known.get(alias) === true;
  };

  const ofReference = (file: SourceFile, node: TSTypeReference, bound: ReadonlyMap<string, boolean>): boolean => {
    const name = textOf(file, node.typeName);
    const given = node.typeParameters?.params ?? [];
    const mayBe = (type: Node) => ofType(file, type, bound);
    if (bound.has(name)) return bound.get(name) === true;
    const found = project.resolve(file, node.typeName);
    for (const { file: home, node: declared } of found) {
      if (declared.type === "TSTypeAliasDeclaration") return ofAlias(home, declared, given.some(mayBe));
      if (declared.type === "TSInterfaceDeclaration" || declared.type === "ClassDeclaration") return false;
    }
    if (!found.length && OBJECT_TYPE.test(name)) return false;
    const [first] = given;
    return first && (FILTER_TYPE.test(name) || first.type === "TSTypeQuery") ? mayBe(first) : true;
  };

  const ofType = (file: SourceFile, node: Node, bound: ReadonlyMap<string, boolean>): boolean => {
    const mayBe = (type: Node) => ofType(file, type, bound);
    switch (node.type) {
      case "TSLiteralType":
        return node.literal.type !== "BooleanLiteral";
      case "TSUnionType":
        return node.types.some(mayBe);
      case "TSIntersectionType":
        return node.types.some(mayBe) && node.types.every((part) => part.type === "TSStringKeyword" || mayBe(part));
      case "TSParenthesizedType":
        return mayBe(node.typeAnnotation);
      case "TSConditionalType":
        return mayBe(node.trueType) || mayBe(node.falseType);
      case "TSTypeOperator":
        return node.operator === "keyof";
      case "TSTypeQuery": {
        const value = unwrap(project, file, node.exprName);
        const schema = textOf(value.file, value.node);
        return !OTHER_SCHEMA.test(schema) || NARROWED.test(schema);
      }
      case "TSTypeReference":
        return ofReference(file, node, bound);
      default:
        return /^TS(IndexedAccess|TemplateLiteral|Import)Type$/.test(node.type);
    }
  };

  // A generic type without arguments is not a set of names, and neither is `typeof MAP` or `typeof MAP.key`.
  const type = start.typeAnnotation;
  if (start.typeParameters?.params.some((parameter) => !parameter.default)) return false;
  const queried = type.type === "TSTypeQuery" ? unwrap(project, home, leftmost(type.exprName)).node : undefined;
  if (queried && (partsOf(queried) || queried.type === "TSEnumDeclaration")) return false;
  return ofAlias(home, start, false);
}
