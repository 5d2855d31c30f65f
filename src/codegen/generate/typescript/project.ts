import { dirname, join, normalize } from "node:path";
import type { ExportAllDeclaration, Node, Statement, TSModuleDeclaration } from "@babel/types";
import { fail, show } from "../../error.ts";
import { isFile } from "../../files/files.ts";
import type { GenerateOptions } from "../draft/options.ts";
import { type Binding, readScope, type Scope } from "./scope.ts";
import { keyOf, parseFile, placeOf, type SourceFile, textOf } from "./source-file.ts";

/** A declaration, with the statement that carries its doc comment. */
export interface Declaration {
  readonly file: SourceFile;
  readonly node: Node;
  readonly statement: Statement;
  /** The name is imported from where we cannot follow, and `node` is only that import. */
  readonly unfollowed?: true;
}

const MAX_DEPTH = 200;

/** The TypeScript file that an import of this path means. */
function findModule(base: string): string | undefined {
  const [, stem = base, flavour = ""] = /^(.*)\.([cm]?)[jt]sx?$/.exec(base) ?? [];
  const endings = [`.${flavour}ts`, ".tsx", `.d.${flavour}ts`];
  return [stem, join(base, "index")].flatMap((start) => endings.map((ending) => start + ending)).find(isFile);
}

function bodyOf(file: SourceFile, { id, body, declare }: TSModuleDeclaration): SourceFile {
  // `namespace A.B {}` is short for `namespace A { export namespace B {} }`, and `declare module "a";` has no body.
  const statements: Statement[] =
    body?.type === "TSModuleDeclaration"
      ? [{ ...body, type: "ExportNamedDeclaration", declaration: body, specifiers: [] }]
      : (body?.body ?? []);
  return { ...file, statements, ambient: file.ambient || !!declare, outer: { name: keyOf(id) as string, file } };
}

/**
 * The file that enums are generated from and those that it imports by relative path. Packages are not followed,
 * and a file is read only when a name leads to it.
 */
export class Project {
  readonly #options: GenerateOptions;
  readonly #paths = new Map<string, string | undefined>();
  readonly #files = new Map<string, SourceFile>();
  readonly #bodies = new Map<Node, SourceFile>();
  readonly #scopes = new Map<SourceFile, Scope>();
  readonly #following = new Set<Node>();
  readonly #binding = new Set<Binding>();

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
    if (!this.#paths.has(base)) this.#paths.set(base, findModule(base));
    const path = this.#paths.get(base);
    return path ? this.open(path) : undefined;
  }

  #scope(file: SourceFile): Scope {
    const scope = this.#scopes.get(file) ?? readScope(file);
    this.#scopes.set(file, scope);
    return scope;
  }

  #lookUp(file: SourceFile, binding: Binding): Declaration[] {
    const { node, statement } = binding;
    if (binding.kind === "declared") return [{ file, node, statement }];
    if (binding.kind === "alias") return this.resolve(file, binding.reference);
    const module = this.#imported(file, binding.from);
    if (module && binding.name === undefined) return [{ file: module, node: module.program, statement }];
    const found = module && binding.name !== undefined ? this.#exported(module, binding.name) : [];
    return found.length ? found : [{ file, node, statement, unfollowed: true }];
  }

  #bound(file: SourceFile, bindings: readonly Binding[] = []): Declaration[] {
    return bindings.flatMap((binding) => {
      // Names may refer to each other in a cycle.
      if (this.#binding.has(binding)) return [];
      this.#binding.add(binding);
      try {
        return this.#lookUp(file, binding);
      } finally {
        this.#binding.delete(binding);
      }
    });
  }

  /** A file, and then all that it passes on by `export *`. */
  *#starred(file: SourceFile, seen = new Set<SourceFile>()): Generator<SourceFile> {
    seen.add(file);
    yield file;
    for (const { source } of this.#scope(file).stars) {
      const next = this.#imported(file, source.value);
      if (next && !seen.has(next)) yield* this.#starred(next, seen);
    }
  }

  #exported(file: SourceFile, name: string): Declaration[] {
    for (const from of this.#starred(file)) {
      const bindings = this.#scope(from).exports.get(name);
      if (bindings) return this.#bound(from, bindings);
    }
    return [];
  }

  /** All that a file or a namespace's body exports, by exported name. */
  exportsOf(file: SourceFile): Map<string, Declaration[]> {
    const found = new Map<string, Declaration[]>();
    for (const from of this.#starred(file)) {
      for (const [name, bindings] of this.#scope(from).exports) {
        if (!found.has(name) && (from === file || name !== "default")) found.set(name, this.#bound(from, bindings));
      }
    }
    return found;
  }

  /** Each `export *`, in a file or behind it, from a package, a path alias or a missing file. */
  unfollowedStars(file: SourceFile): { from: SourceFile; star: ExportAllDeclaration }[] {
    return [...this.#starred(file)].flatMap((from) =>
      this.#scope(from)
        .stars.filter(({ source }) => !this.#imported(from, source.value))
        .map((star) => ({ from, star })),
    );
  }

  /** The bodies of the namespaces, and the whole modules, among some declarations. */
  bodiesOf(declarations: readonly Declaration[]): SourceFile[] {
    return declarations.flatMap(({ file, node }) => {
      if (node.type !== "TSModuleDeclaration") return node.type === "Program" ? [file] : [];
      const body = this.#bodies.get(node) ?? bodyOf(file, node);
      this.#bodies.set(node, body);
      return [body];
    });
  }

  #inside(declarations: readonly Declaration[], name: string): Declaration[] {
    return this.bodiesOf(declarations).flatMap((body) => this.#exported(body, name));
  }

  /** What a name means in a file. In a namespace it may come from another part of that, or from further out. */
  named(file: SourceFile, name: string): Declaration[] {
    const own = this.#bound(file, this.#scope(file).locals.get(name));
    if (own.length || !file.outer) return own;
    const shared = this.#inside(this.named(file.outer.file, file.outer.name), name);
    return shared.length ? shared : this.named(file.outer.file, name);
  }

  /** What `Name` or `namespace.Name` refers to. */
  resolve(file: SourceFile, reference: Node): Declaration[] {
    if (reference.type === "Identifier") return this.named(file, reference.name);
    if (reference.type === "TSQualifiedName")
      return this.#inside(this.resolve(file, reference.left), reference.right.name);
    if (reference.type !== "MemberExpression" || reference.computed !== (reference.property.type === "StringLiteral"))
      return [];
    return this.#inside(this.resolve(file, reference.object), keyOf(reference.property) ?? "");
  }

  /** Reads what a declaration refers to, and rejects one that leads back to itself. */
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
