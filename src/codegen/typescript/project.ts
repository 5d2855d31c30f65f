import { dirname, join, normalize } from "node:path";
import type { Node, Statement } from "@babel/types";
import { fail, show } from "../error.ts";
import { isFile } from "../files.ts";
import type { GenerateOptions } from "../options.ts";
import { keyOf, parseFile, placeOf, type SourceFile, textOf } from "./source-file.ts";

/** A top-level declaration, with the statement that carries its doc comment. */
export interface Declaration {
  readonly file: SourceFile;
  readonly node: Node;
  readonly statement: Statement;
}

/** What a name stands for, looked up only when needed, so that no file is read in vain. */
type Binding = () => Declaration[];

interface Scope {
  readonly locals: Map<string, Binding[]>;
  readonly exports: Map<string, Binding>;
  /** The specifiers of `export * from`, and of `import * as name`. */
  readonly stars: string[];
  readonly namespaces: Map<string, string>;
}

const MAX_DEPTH = 200;

function declared(node: Node | null | undefined): [name: string, node: Node][] {
  if (node?.type === "VariableDeclaration") return node.kind === "const" ? node.declarations.flatMap(declared) : [];
  return node && "id" in node && node.id?.type === "Identifier" ? [[node.id.name, node]] : [];
}

/** The file that enums are generated from and those that it imports by relative path. Packages are not followed. */
export class Project {
  readonly #options: GenerateOptions;
  readonly #files = new Map<string, SourceFile>();
  readonly #scopes = new Map<SourceFile, Scope>();
  readonly #following = new Set<Node>();
  readonly #searching = new Set<string>();

  constructor(options: GenerateOptions) {
    this.#options = options;
  }

  open(path: string): SourceFile {
    const file = this.#files.get(normalize(path)) ?? parseFile(path, this.#options);
    this.#files.set(normalize(path), file);
    return file;
  }

  #imported(from: SourceFile, specifier: string): SourceFile | undefined {
    if (!specifier.startsWith(".")) return undefined;
    const base = join(dirname(from.path), specifier);
    const [, stem = base, flavour = ""] = /^(.*)\.([cm]?)[jt]sx?$/.exec(base) ?? [];
    const endings = [`.${flavour}ts`, ".tsx", `.d.${flavour}ts`];
    const path = endings.map((ending) => stem + ending).find(isFile) ?? [join(base, "index.ts")].find(isFile);
    return path ? this.open(path) : undefined;
  }

  #scope(file: SourceFile): Scope {
    const known = this.#scopes.get(file);
    if (known) return known;
    const scope: Scope = { locals: new Map(), exports: new Map(), stars: [], namespaces: new Map() };
    const bind = (name: string, binding: Binding) =>
      scope.locals.set(name, [...(scope.locals.get(name) ?? []), binding]);
    const local = (name: string) => () => this.named(file, name);
    const remote = (specifier: string, name: string) => () => this.#exported(this.#imported(file, specifier), name);

    for (const statement of file.statements) {
      const isDefault = statement.type === "ExportDefaultDeclaration";
      const isExport = isDefault || statement.type === "ExportNamedDeclaration";
      for (const [name, node] of declared(isExport ? statement.declaration : statement)) {
        bind(name, () => [{ file, node, statement }]);
        if (isExport) scope.exports.set(isDefault ? "default" : name, local(name));
      }
      if (isDefault && statement.declaration.type === "Identifier") {
        scope.exports.set("default", local(statement.declaration.name));
      } else if (statement.type === "ExportAllDeclaration") {
        scope.stars.push(statement.source.value);
      } else if (statement.type === "ExportNamedDeclaration") {
        for (const specifier of statement.specifiers) {
          if (specifier.type !== "ExportSpecifier") continue;
          const { name } = specifier.local;
          const binding = statement.source ? remote(statement.source.value, name) : local(name);
          scope.exports.set(keyOf(specifier.exported) as string, binding);
        }
      } else if (statement.type === "ImportDeclaration") {
        for (const specifier of statement.specifiers) {
          const name = specifier.type === "ImportSpecifier" ? (keyOf(specifier.imported) as string) : "default";
          if (specifier.type === "ImportNamespaceSpecifier") {
            scope.namespaces.set(specifier.local.name, statement.source.value);
          } else bind(specifier.local.name, remote(statement.source.value, name));
        }
      }
    }
    this.#scopes.set(file, scope);
    return scope;
  }

  #exported(file: SourceFile | undefined, name: string): Declaration[] {
    const search = `${file?.path}\0${name}`;
    // Files may re-export each other in a ring.
    if (!file || this.#searching.has(search)) return [];
    this.#searching.add(search);
    const { exports, stars } = this.#scope(file);
    const found = exports.get(name)?.() ?? stars.flatMap((star) => this.#exported(this.#imported(file, star), name));
    this.#searching.delete(search);
    return found.filter(({ node }, i) => found.findIndex((other) => other.node === node) === i);
  }

  #exportedNames(file: SourceFile | undefined, seen: Set<SourceFile>): string[] {
    if (!file || seen.has(file)) return [];
    seen.add(file);
    const { exports, stars } = this.#scope(file);
    const starred = stars.flatMap((star) => this.#exportedNames(this.#imported(file, star), seen));
    return [...exports.keys(), ...starred.filter((name) => name !== "default")];
  }

  /** All that a file exports, by exported name. */
  exportsOf(file: SourceFile): Map<string, Declaration[]> {
    return new Map(this.#exportedNames(file, new Set()).map((name) => [name, this.#exported(file, name)]));
  }

  /** The statements of a file that re-export from a package, a path alias or a missing file. */
  unfollowed(file: SourceFile): Statement[] {
    return file.statements.filter(
      (statement) =>
        (statement.type === "ExportAllDeclaration" || statement.type === "ExportNamedDeclaration") &&
        statement.source &&
        !this.#imported(file, statement.source.value),
    );
  }

  /** What a name means at the top level of a file. Enums and interfaces may be declared in several parts. */
  named(file: SourceFile, name: string): Declaration[] {
    return (this.#scope(file).locals.get(name) ?? []).flatMap((binding) => binding());
  }

  /** What `Name` or `namespace.Name` refers to. */
  resolve(file: SourceFile, reference: Node): Declaration[] {
    if (reference.type === "Identifier") return this.named(file, reference.name);
    const [left, right] =
      reference.type === "TSQualifiedName"
        ? [reference.left, reference.right]
        : reference.type === "MemberExpression"
          ? [reference.object, reference.property]
          : [];
    const specifier = left?.type === "Identifier" && this.#scope(file).namespaces.get(left.name);
    return specifier && right ? this.#exported(this.#imported(file, specifier), keyOf(right) ?? "") : [];
  }

  /** Reads what a declaration refers to, and refuses one that leads back to itself. */
  follow<T>(file: SourceFile, node: Node, read: () => T): T {
    if (this.#following.has(node) || this.#following.size > MAX_DEPTH) {
      const why = this.#following.has(node) ? "refers to itself" : `is over ${MAX_DEPTH} references deep`;
      fail("invalid_source", `${show(textOf(file, node))} ${why}.`, placeOf(file, node));
    }
    this.#following.add(node);
    try {
      return read();
    } finally {
      this.#following.delete(node);
    }
  }
}
