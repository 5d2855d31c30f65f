import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fail } from "./error.ts";

/** The file of an optional peer: beside enumux, or else in the user's project, for a command run by `npx`. */
export function findPeer(specifier: string): string | undefined {
  for (const from of [import.meta.url, resolve("package.json")]) {
    try {
      return createRequire(from).resolve(specifier);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  return undefined;
}

export const requirePeer = <Exports>(path: string): Exports => createRequire(import.meta.url)(path);

export function missingPeer(purpose: string, install: string, file: string): never {
  return fail("missing_peer", `${purpose} needs one more package. Run: npm install --save-dev ${install}`, { file });
}
