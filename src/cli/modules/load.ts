import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { CodegenError, fail, findPeer, isFile, missingPeer, type Place } from "../../codegen/index.ts";

const isTypeScript = (file: string) => /\.([cm]?ts|tsx)$/i.test(file);

const STRIPS_TYPES = !!(process.features as { typescript?: unknown }).typescript;

/** Whether a module failed before it ran, as on syntax or an import that only a compiler understands. */
function mayNeedTsx(error: unknown): boolean {
  const { code = "", message = "" } = Object(error) as NodeJS.ErrnoException;
  if (!STRIPS_TYPES || error instanceof SyntaxError) return true;
  return /^ERR_(UNKNOWN_FILE_|UNSUPPORTED_)|MODULE_NOT_FOUND$/.test(code) && !message.startsWith("Cannot find package");
}

/** Has tsx compile TypeScript from here on, in both module systems. False if it is not installed. */
async function registerTsx(): Promise<boolean> {
  const loader = findPeer("tsx");
  if (loader) await import(pathToFileURL(loader).href);
  return !!loader;
}

/** The first file and line in a stack trace that is the user's own. */
function placeIn(trace: string): Place | undefined {
  const ownFolder = fileURLToPath(new URL("../..", import.meta.url));
  for (const [, location = "", line] of trace.matchAll(/(?:^|\(|at (?:async )?)((?:file:|\/|\w:\\).*?):(\d+)/gm)) {
    const path = location.startsWith("file:") ? fileURLToPath(location) : location;
    if (/[\\/]node_modules[\\/]/.test(path) || path.startsWith(ownFolder)) continue;
    return { file: relative(".", path), line: Number(line) };
  }
  return undefined;
}

/** What a user's module threw, as one message with the line to look at. */
function moduleError(thrown: unknown, file: string): CodegenError {
  const { message, stack = "" } = thrown instanceof Error ? thrown : { message: String(thrown) };
  let place = placeIn(stack);
  if (!place && thrown instanceof SyntaxError && !isTypeScript(file)) {
    // Node gives the line of an ES module's syntax error only when it prints the error itself.
    place = placeIn(spawnSync(process.execPath, ["--check", resolve(file)], { encoding: "utf8" }).stderr ?? "");
  }
  return new CodegenError("invalid_module", `The module failed to load: ${message}`, place ?? { file });
}

/** Runs a user's module and returns its exports. */
export async function loadModule(file: string): Promise<object> {
  if (!isFile(file)) fail("file_error", "Cannot read it: there is no such file.", { file });
  if (!/\.([cm]?[jt]s|tsx)$/i.test(file)) {
    fail("invalid_module", "This is not a JavaScript or TypeScript module. For a table, run `generate` first.", {
      file,
    });
  }
  const compiles = isTypeScript(file) && (await registerTsx());
  try {
    return await new Promise((loaded, failed) => {
      // A module may also fail from a callback, as a server does whose port is taken.
      process.on("uncaughtException", failed);
      // Imported, a .cts file would get a `require` that can load neither TypeScript nor an ES module.
      if (/\.cts$/i.test(file)) loaded({ default: createRequire(import.meta.url)(resolve(file)) });
      else import(pathToFileURL(resolve(file)).href).then(loaded, failed);
    });
  } catch (error) {
    // Newer releases of Node strip types by themselves, so tsx is asked for only once that has failed.
    if (isTypeScript(file) && !compiles && mayNeedTsx(error)) {
      const why = STRIPS_TYPES ? `Node could not load it by itself: ${(error as Error).message.split("\n")[0]}\n` : "";
      missingPeer(`${why}Loading this TypeScript module`, "tsx", file);
    }
    throw moduleError(error, file);
  }
}
