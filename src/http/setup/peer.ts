import { SetupError } from "../../routing/index.ts";

/** Gives what `load` gets from an optional peer, or says how to install the one that `owner` needs. */
export function loadPeer<T>(owner: string, name: string, load: () => T): T {
  try {
    return load();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    throw new SetupError("missing_dependency", `${owner}() needs one more package. Run: npm install ${name}`);
  }
}
