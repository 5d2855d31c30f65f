import type { ExportAllDeclaration, Node, Statement } from "@babel/types";
import { keyOf, type SourceFile } from "./source-file.ts";

/** Where a name comes from, as its own file tells it. */
export type Binding = { readonly node: Node; readonly statement: Statement } & (
  | { readonly kind: "declared" }
  /** `export { reference }`, `import name = reference`. */
  | { readonly kind: "alias"; readonly reference: Node }
  /** With no `name`, the whole module. */
  | { readonly kind: "imported"; readonly from: string; readonly name?: string }
);

/** The names of a file or of a namespace's body. One name may be a type and a value, or be declared in parts. */
export interface Scope {
  readonly locals: ReadonlyMap<string, readonly Binding[]>;
  readonly exports: ReadonlyMap<string, readonly Binding[]>;
  readonly stars: readonly ExportAllDeclaration[];
}

function declared(node: Node | null | undefined): [name: string, node: Node][] {
  if (node?.type === "VariableDeclaration") return node.kind === "const" ? node.declarations.flatMap(declared) : [];
  const name = node && "id" in node && node.id ? keyOf(node.id) : undefined;
  return node && name !== undefined ? [[name, node]] : [];
}

/** Ambient code exports all that it declares, unless it has a statement such as `export {}` or `export = name`. */
function listsExports(statement: Statement): boolean {
  if (statement.type === "ExportNamedDeclaration") return !statement.declaration;
  if (statement.type === "ExportDefaultDeclaration") return !statement.declaration.type.includes("Declar");
  return statement.type === "ExportAllDeclaration" || statement.type === "TSExportAssignment";
}

export function readScope({ statements, ambient }: SourceFile): Scope {
  const locals = new Map<string, Binding[]>();
  const exports = new Map<string, Binding[]>();
  const add = (names: typeof locals, name: string, binding: Binding) =>
    names.set(name, [...(names.get(name) ?? []), binding]);
  const exportsAll = ambient && !statements.some(listsExports);

  for (const statement of statements) {
    const declare = (declaration: Node | null | undefined, isExported: boolean) => {
      for (const [name, node] of declared(declaration)) {
        add(locals, name, { kind: "declared", node, statement });
        if (isExported) add(exports, name, { kind: "declared", node, statement });
      }
    };
    const exportDefault = (node: Node) => {
      const reference = "id" in node && node.id ? node.id : node;
      const isName = reference.type === "Identifier" || reference.type === "MemberExpression";
      add(exports, "default", { node, statement, ...(isName ? { kind: "alias", reference } : { kind: "declared" }) });
    };
    switch (statement.type) {
      case "ImportDeclaration":
        for (const node of statement.specifiers) {
          const named = node.type === "ImportSpecifier" ? keyOf(node.imported) : "default";
          const name = node.type === "ImportNamespaceSpecifier" ? undefined : named;
          add(locals, node.local.name, { kind: "imported", from: statement.source.value, name, node, statement });
        }
        break;
      case "TSImportEqualsDeclaration": {
        const node = statement.moduleReference;
        const binding: Binding =
          node.type === "TSExternalModuleReference"
            ? { kind: "imported", from: node.expression.value, node, statement }
            : { kind: "alias", reference: node, node, statement };
        add(locals, statement.id.name, binding);
        if (statement.isExport) add(exports, statement.id.name, binding);
        break;
      }
      case "ExportNamedDeclaration":
        declare(statement.declaration, true);
        for (const node of statement.specifiers) {
          const local = node.type === "ExportSpecifier" ? node.local : undefined;
          const binding: Binding = statement.source
            ? { kind: "imported", from: statement.source.value, name: local && keyOf(local), node, statement }
            : { kind: "alias", reference: local ?? node, node, statement };
          add(exports, keyOf(node.exported) as string, binding);
        }
        break;
      case "ExportDefaultDeclaration":
        declare(statement.declaration, false);
        exportDefault(statement.declaration);
        break;
      case "TSExportAssignment":
        exportDefault(statement.expression);
        break;
      default:
        declare(statement, exportsAll);
    }
  }
  return { locals, exports, stars: statements.filter((statement) => statement.type === "ExportAllDeclaration") };
}
