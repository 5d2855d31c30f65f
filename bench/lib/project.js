import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "./children.js";
import { check } from "./cli.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Gives the full path of the checkout that `--base` names, which must be built. */
export function baseCheckout(path) {
  const checkout = resolve(path);
  check(
    existsSync(join(checkout, "dist/src/index.js")),
    `--base: ${checkout} has no dist/src/index.js. Give a checkout of enumux, and run "npm ci" in it first.`,
  );
  return checkout;
}

/** Gives a temporary project of a user, with a checkout installed as enumux, and some of that checkout's packages. */
export function temporaryProject(checkout, packages = []) {
  const folder = temporaryFolder();
  const install = (name, source) => {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(source, link);
  };
  install("enumux", checkout);
  for (const name of packages) install(name, join(checkout, "node_modules", name));
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  return folder;
}
