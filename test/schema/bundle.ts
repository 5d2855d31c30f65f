import { fileURLToPath } from "node:url";
import { build } from "esbuild";

/** Bundles against the built package. For the browser, esbuild fails on any `node:` import. */
export async function bundle(contents: string, format: "esm" | "iife"): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL("../..", import.meta.url)) },
    bundle: true,
    minify: true,
    platform: "browser",
    format,
    write: false,
    logLevel: "silent",
  });
  return outputFiles.map(({ text }) => text).join("");
}
