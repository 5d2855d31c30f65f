import type * as Babel from "@babel/parser";
import type { Comment, Node, Program, Statement } from "@babel/types";
import { fail, type Place } from "../../error.ts";
import { readSource } from "../../files/files.ts";
import { findPeer, missingPeer, requirePeer } from "../../peer.ts";
import type { GenerateOptions } from "../draft/options.ts";

/** One parsed file, or the body of a namespace in it. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly program: Program;
  /** Whether it only declares what is defined elsewhere, as a `.d.ts` file does. */
  readonly ambient: boolean;
  /** Of a namespace's body: the namespace, and what holds it. */
  readonly outer?: { readonly name: string; readonly file: SourceFile };
  readonly statements: readonly Statement[];
  /** Each comment by the index at which it ends. */
  readonly comments: ReadonlyMap<number, Comment>;
}

export const placeOf = (file: SourceFile, node: Node | Comment): Place => ({
  file: file.path,
  line: node.loc?.start.line,
});

/** A node as the user wrote it. */
export const textOf = (file: SourceFile, node: Node) => file.text.slice(node.start ?? 0, node.end ?? 0);

/** The text of an identifier, a string or a number that stands as a key. */
export function keyOf(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  return node.type === "StringLiteral" || node.type === "NumericLiteral" ? `${node.value}` : undefined;
}

export function parseFile(path: string, options: GenerateOptions): SourceFile {
  const text = readSource(path, options);
  const parser = findPeer("@babel/parser") ?? missingPeer("Reading TypeScript", "@babel/parser@7", path);
  const { parse } = requirePeer<typeof Babel>(parser);
  const ambient = /\.d\.[cm]?ts$/i.test(path);
  const typescript: Babel.ParserPlugin = ["typescript", { dts: ambient }];
  const jsx: Babel.ParserPlugin[] = /\.tsx$/i.test(path) ? ["jsx"] : [];

  let mistake: (Error & { loc?: { line: number } }) | undefined;
  // TypeScript has two grammars of decorators, and a file does not say which it uses.
  for (const decorators of ["decorators-legacy", "decorators"] as const) {
    try {
      const { program, comments } = parse(text, {
        sourceType: "module",
        attachComment: false,
        allowUndeclaredExports: true,
        plugins: [typescript, decorators, "decoratorAutoAccessors", "explicitResourceManagement", ...jsx],
      });
      const byEnd = new Map(comments?.map((comment) => [comment.end ?? 0, comment]));
      return { path, text, program, ambient, statements: program.body, comments: byEnd };
    } catch (error) {
      mistake ??= error as Error;
    }
  }
  const message = mistake?.message.replace(/\.? \(\d+:\d+\)$/, "");
  return fail("invalid_source", `This is not valid TypeScript: ${message}.`, { file: path, line: mistake?.loc?.line });
}
