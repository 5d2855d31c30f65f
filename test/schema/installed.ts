import { cp, mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const root = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Compiler options that emit declarations against an installed copy. Only from inside node_modules are the files
 * behind `exports` out of a declaration's reach.
 */
export async function installedPaths() {
  await mkdir(join(root, ".scratch"), { recursive: true });
  const folder = await mkdtemp(join(root, ".scratch", "installed-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const installed = join(folder, "node_modules/enumux");
  for (const path of ["package.json", "dist/src/schema", "dist/src/fields"]) {
    await cp(join(root, path), join(installed, path), { recursive: true });
  }
  const paths = {
    "enumux/enum": [join(installed, "dist/src/schema/public.d.ts")],
    "enumux/fields": [join(installed, "dist/src/fields/index.d.ts")],
  };
  return { declaration: true, rootDir: root, paths };
}
