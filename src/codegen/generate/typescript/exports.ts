import type { Node } from "@babel/types";
import { locate, show, showAll, type Warn } from "../../error.ts";
import type { Declaration, Project } from "./project.ts";
import { keyOf, placeOf, type SourceFile } from "./source-file.ts";

/** An exported name that may be an enum. */
export interface Export {
  readonly name: string;
  /** With the namespaces that hold it: `$Enums.Role`. */
  readonly path: string;
  /** The enum or type alias of that name. */
  readonly type: Declaration | undefined;
  readonly constant: Declaration | undefined;
  readonly declarations: readonly Declaration[];
}

const ofType = (declarations: readonly Declaration[], type: Node["type"]) =>
  declarations.find(({ node }) => node.type === type);

function toExport(project: Project, prefix: string, exported: string, declarations: readonly Declaration[]): Export[] {
  const type = ofType(declarations, "TSEnumDeclaration") ?? ofType(declarations, "TSTypeAliasDeclaration");
  const constant = ofType(declarations, "VariableDeclarator") ?? ofType(declarations, "TSAsExpression");
  const main = type ?? constant;
  if (!main) return [];
  const { file, node } = main;
  const name = (exported === "default" && "id" in node && node.id && keyOf(node.id)) || exported;

  // `type Role = $Enums.Role` hands an enum on under its own name.
  const aliased = node.type === "TSTypeAliasDeclaration" ? node.typeAnnotation : undefined;
  const reference = aliased?.type === "TSTypeReference" ? aliased.typeName : undefined;
  if (reference?.type === "TSQualifiedName" && reference.right.name === name) {
    const target = project.resolve(file, reference);
    if (ofType(target, "TSEnumDeclaration")) return toExport(project, prefix, name, target);
  }
  return [{ name, path: prefix + name, type, constant, declarations }];
}

/** What some bodies export together, since a namespace may be declared in parts. It warns of what cannot be reached. */
function namesIn(project: Project, bodies: readonly SourceFile[], warn: Warn): Map<string, Declaration[]> {
  const why = "only a relative path to a TypeScript file is followed.";
  const names = new Map<string, Declaration[]>();
  const unfollowed = new Map<Node, { file: SourceFile; names: string[] }>();
  for (const body of bodies) {
    for (const { from, star } of project.unfollowedStars(body)) {
      warn(locate(`The re-export of ${show(star.source.value)} is left out: ${why}`, placeOf(from, star)));
    }
    for (const [name, declarations] of project.exportsOf(body)) {
      names.set(name, [...(names.get(name) ?? []), ...declarations]);
      const [first] = declarations;
      if (!first?.unfollowed) continue;
      const group = unfollowed.get(first.statement) ?? { file: first.file, names: [] };
      group.names.push(name);
      unfollowed.set(first.statement, group);
    }
  }
  for (const [statement, { file, names }] of unfollowed) {
    warn(locate(`The re-export of ${showAll(names, names.length)} is left out: ${why}`, placeOf(file, statement)));
  }
  return names;
}

/** The exports of a file, and after them those of its namespaces, from the outside in. */
export function* listExports(project: Project, file: SourceFile, warn: Warn): Generator<Export> {
  const queue = [{ prefix: "", bodies: [file] }];
  const queued = new Set([file]);
  for (const { prefix, bodies } of queue) {
    for (const [name, declarations] of namesIn(project, bodies, warn)) {
      yield* toExport(project, prefix, name, declarations);
      const inner = project.bodiesOf(declarations).filter((body) => !queued.has(body));
      for (const body of inner) queued.add(body);
      // The namespace of `export = ts` is the module itself.
      if (inner.length) queue.push({ prefix: name === "default" ? prefix : `${prefix}${name}.`, bodies: inner });
    }
  }
}

/** The exports that `--type` picks: the one with that path, or else those of that name in namespaces. */
export function pickExports(project: Project, file: SourceFile, type: string): Export[] {
  const named: Export[] = [];
  for (const found of listExports(project, file, () => {})) {
    if (found.path === type) return [found];
    if (found.name === type) named.push(found);
  }
  return named;
}
