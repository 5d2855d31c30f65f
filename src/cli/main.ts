import { createRequire } from "node:module";
import { parseArgs } from "node:util";
import { fail, show, type Warn } from "../codegen/index.ts";
import { defineEnum } from "../schema/index.ts";
import { type Command, columns, type Flag } from "./commands/command.ts";
import { COMMANDS } from "./commands/index.ts";

const flagsOf = ({ flags }: Command): Record<string, Flag> => ({
  ...flags,
  help: { short: "h", help: "show this help" },
});

const examples = (lines: readonly string[]) => `Examples:\n${lines.map((line) => `  enumux ${line}\n`).join("")}`;

function overview(): string {
  const rows = [...COMMANDS].map(([name, { operand, summary }]) => [`${name} ${operand}`, summary]);
  return [
    "Usage: enumux COMMAND [options]\n",
    `Commands:\n${columns(rows, "  ")}`,
    "Options:\n  -h, --help     show this help, or after a command its own\n  -v, --version  show the version\n",
    examples([...COMMANDS.values()].flatMap((command) => command.examples.slice(0, 1))),
    "Exit status: 0 for success, 1 for a finding or bad input, 2 for a wrong call.\n",
  ].join("\n");
}

function helpOf(name: string, command: Command): string {
  const rows = Object.entries(flagsOf(command)).map(([flag, { short, value, help }]) => [
    `${short ? `-${short},` : "   "} --${flag}${value ? ` ${value}` : ""}`,
    help,
  ]);
  return [
    `Usage: enumux ${name} ${command.operand} [options]\n`,
    `${command.summary}.\n${command.details}\n`,
    `Options:\n${columns(rows, "  ")}`,
    examples(command.examples),
  ].join("\n");
}

function unknown(what: string, given: string, known: readonly string[]): never {
  const meant = defineEnum(what, known)["~standard"].validate(given).issues?.[0]?.suggestion;
  return fail("invalid_option", `Unknown ${what} ${show(given)}.${meant ? ` Did you mean ${show(meant)}?` : ""}`);
}

function parse(args: readonly string[], command: Command) {
  const flags = flagsOf(command);
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value, multiple = false, short }]) => [
      flag,
      { type: value ? ("string" as const) : ("boolean" as const), multiple, ...(short && { short }) },
    ]),
  );
  const config = { args: [...args], options, allowPositionals: true };
  const seen = new Set<string>();
  for (const token of parseArgs({ ...config, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value } = token;
    const spellings = Object.keys(flags).map((flag) => `--${flag}`);
    const flag = Object.hasOwn(flags, name) ? (flags[name] as Flag) : unknown("option", rawName, spellings);
    if (flag.value && value === "" && !name.endsWith("-prefix")) fail("invalid_option", `${rawName} is empty.`);
    if (flag.value && !flag.multiple && seen.has(name)) fail("invalid_option", `${rawName} is given twice.`);
    seen.add(name);
  }
  try {
    return parseArgs(config);
  } catch (error) {
    return fail("invalid_option", (error as Error).message);
  }
}

/** The call that prints the help for these arguments. */
export const helpCall = ([name = ""]: readonly string[]) => `enumux ${COMMANDS.has(name) ? `${name} ` : ""}--help`;

/** Runs one command line and returns its standard output. */
export async function main([name, ...args]: readonly string[], warn: Warn): Promise<string> {
  if (name === undefined) fail("invalid_option", `Name a command: ${[...COMMANDS.keys()].join(", ")}.`);
  if (name === "--version" || name === "-v")
    return `${createRequire(import.meta.url)("enumux/package.json").version}\n`;
  if (name === "help" && args[0]) return main([args[0], "--help"], warn);
  if (["help", "--help", "-h"].includes(name)) return overview();

  const command = COMMANDS.get(name) ?? unknown("command", name, [...COMMANDS.keys()]);
  const { values, positionals } = parse(args, command);
  if (values.help) return helpOf(name, command);
  const [operand] = positionals;
  if (!operand || positionals.length > 1) {
    fail("invalid_option", `${name} takes one ${command.operand}, and got ${operand ? positionals.length : "none"}.`);
  }
  // The parser was made from these flags, so the values are those that `run` expects.
  return command.run(operand, values as never, warn);
}
