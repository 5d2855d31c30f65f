import type { Command } from "./command.ts";
import { exportCommands } from "./export.ts";
import { generateCommand } from "./generate.ts";
import { lockCommands } from "./lock.ts";
import { muxCommands } from "./mux.ts";

/** Every subcommand by its name, in the order of the help. */
export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({ generate: generateCommand, ...exportCommands, ...lockCommands, ...muxCommands }),
);
