import { findEnums } from "./discover.ts";
import { loadModule } from "./load.ts";

/** What the help says of the operand of a command that reads enums. */
export const ENUM_MODULE = "MODULE is a JavaScript or TypeScript file that exports enums or a registry. It is run.";

export const loadEnums = async (module: string) => findEnums(await loadModule(module), module);
