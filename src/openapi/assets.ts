import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { SetupError } from "../http/index.ts";
import { type Tagged, tagged } from "./etag.ts";
import { PAGE_SCRIPT, PAGE_STYLE } from "./page.ts";

export const HTML_TYPE = "text/html; charset=utf-8";
const SCRIPT_TYPE = "text/javascript; charset=utf-8";
const STYLE_TYPE = "text/css; charset=utf-8";

/** All that is served of the package. No request names a file. */
const VIEWER_FILES = {
  "swagger-ui-bundle.js": SCRIPT_TYPE,
  "swagger-ui.css": STYLE_TYPE,
  "favicon-32x32.png": "image/png",
  "oauth2-redirect.html": HTML_TYPE,
  "oauth2-redirect.js": SCRIPT_TYPE,
};

function viewerFolder(): string {
  try {
    return dirname(createRequire(import.meta.url).resolve("swagger-ui-dist/package.json"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new SetupError("missing_dependency", "docs() needs one more package. Run: npm install swagger-ui-dist");
  }
}

/** The page's files by name. Each is read when it is first asked for. */
export function pageAssets(): Map<string, () => Promise<Tagged>> {
  const folder = viewerFolder();
  const assets = new Map([
    ["page.js", async () => tagged(SCRIPT_TYPE, PAGE_SCRIPT)],
    ["page.css", async () => tagged(STYLE_TYPE, PAGE_STYLE)],
  ]);
  for (const [name, type] of Object.entries(VIEWER_FILES)) {
    const path = join(folder, name);
    // Older versions have the redirect's script inside its page.
    if (!existsSync(path)) continue;
    let file: Tagged | undefined;
    assets.set(name, async () => {
      file ??= tagged(type, await readFile(path));
      return file;
    });
  }
  return assets;
}
