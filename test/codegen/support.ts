import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { CodegenError } from "enumux/codegen";
import * as enumux from "enumux/enum";
import { transformSync } from "esbuild";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "dist/src/cli/bin.js");

export interface Run {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function node(args: readonly string[], cwd: string): Promise<Run> {
  return new Promise((resolve) => {
    const options = { cwd, timeout: 50_000, maxBuffer: 2 ** 26 };
    const child = execFile(process.execPath, args, options, (_, stdout, stderr) =>
      resolve({ status: child.exitCode, stdout, stderr }),
    );
  });
}

/** Makes folders that go when the test file ends. Inside the repository, their modules can import "enumux". */
export function folders(parent = join(ROOT, ".scratch")) {
  mkdirSync(parent, { recursive: true });
  const base = mkdtempSync(join(parent, "codegen-"));
  afterAll(() => rmSync(base, { recursive: true, force: true }));

  return (files: Record<string, string | Uint8Array> = {}) => {
    const dir = mkdtempSync(join(base, "case-"));
    const path = (name: string) => join(dir, name);
    const write = (name: string, content: string | Uint8Array) => {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    };
    for (const [name, content] of Object.entries(files)) write(name, content);
    return {
      dir,
      path,
      write,
      read: (name: string) => readFileSync(path(name), "utf8"),
      run: (...args: string[]) => node([BIN, ...args], dir),
    };
  };
}

/** Compiles and runs a TypeScript module, and returns its exports. */
export function evaluate<Exports = Record<string, enumux.AnyEnum>>(source: string): Exports {
  const module = { exports: {} };
  new Function("module", "require", transformSync(source, { loader: "ts", format: "cjs" }).code)(module, () => enumux);
  return module.exports as Exports;
}

/** The `[name, id]` of each member. */
export const pairs = (entry: enumux.AnyEnum | undefined) => entry?.members.map(({ name, id }) => [name, id]);

/** The `CodegenError` that a call throws. */
export function errorOf(call: () => unknown): CodegenError {
  try {
    call();
  } catch (error) {
    if (error instanceof CodegenError) return error;
    throw error;
  }
  throw new Error("The call did not throw.");
}

/** Texts that end a string, a comment or a statement somewhere, or that mean something to a language. */
export const AWKWARD = [
  ...['say "hi"', "it's", "`tick`", "$" + "{process.exit(1)}", "*/ x /*", "two\nlines", "back\\slash", "ends\\"],
  ...["'); DROP TABLE t; --", '"""', "$$", "// no", "# no", "a\u2028b", "a\u202eb", "class", "default", "true", "null"],
  ...["NA", "007", "7", "404", "-1", "1e3", "__proto__", "constructor", "toString", "Größe", "日本語", "مفتوح", "🙂"],
  ...["C", "C++", "C#", "in-progress"],
];
