import { parseArgs } from "node:util";
import { Command, InvalidArgumentError, Option } from "commander";
import { defineEnum, type EnumError } from "enumux/enum";
import { afterEach, describe, expect, test, vi } from "vitest";
import { errorOf, Perm } from "./support.ts";

const Mode = defineEnum("Mode", { fast: { aliases: ["quick"] }, safe: {}, dryRun: "dry-run" }, { ignoreCase: true });
const Modes = Mode.list().default(["safe"]);

const lists: [args: string[], modes: string[]][] = [
  [[], ["safe"]],
  [["--modes=fast,DRY-RUN"], ["fast", "dry-run"]],
  [
    ["--modes", "quick", "--modes", "safe,dry-run"],
    ["fast", "safe", "dry-run"],
  ],
];

afterEach(() => vi.unstubAllEnvs());

describe("Commander", () => {
  /** Commander prints a usage error only for its own error class. */
  const usage =
    <T>(parse: (text: string, previous: T) => T) =>
    (text: string, previous: T) => {
      try {
        return parse(text, previous);
      } catch (error) {
        throw new InvalidArgumentError((error as EnumError).message);
      }
    };
  const program = () =>
    new Command()
      .exitOverride()
      .configureOutput({ writeErr: () => {} })
      .addOption(
        new Option("--mode <mode>").choices(Mode.names).argParser(usage(Mode.parse)).default("safe").env("APP_MODE"),
      )
      .addOption(
        new Option("--modes <modes>")
          .choices(Mode.names)
          .argParser(usage((text, previous: string[] = []) => Modes.parse([...previous, text]))),
      )
      .option("--perm <flags>", "permissions", Perm.parse);
  const run = (...args: string[]) => program().parse(args, { from: "user" }).opts();

  test("aliases, any case and a default", () => {
    expect([run("--mode", "QUICK").mode, run("--mode=Dry-Run").mode, run().mode]).toEqual(["fast", "dry-run", "safe"]);
  });

  test("`parse` is an option parser as it stands", () => {
    expect(run("--perm", "read", "--perm", "exec|write").perm).toEqual(["write", "exec"]);
  });

  test.each(lists)("the list %j", (args, modes) => expect(Modes.parse(run(...args).modes)).toEqual(modes));

  test("the environment", () => {
    vi.stubEnv("APP_MODE", "Quick");
    expect(run().mode).toBe("fast");
  });

  test("help and errors give the allowed values", () => {
    expect(program().helpInformation().replace(/\s+/g, " ")).toContain(
      'choices: "fast", "safe", "dry-run", default: "safe"',
    );
    for (const option of ["--mode=fsat", "--modes=safe,fsat"]) {
      expect(() => run(option)).toThrow(/--modes? <.*Did you mean "fast"\? Allowed: fast, safe, dry-run\./);
    }
  });
});

describe("parseArgs", () => {
  function run(...args: string[]) {
    const { values } = parseArgs({
      args,
      options: { mode: { type: "string" }, modes: { type: "string", multiple: true } },
    });
    return { mode: Mode.default("safe").parse(values.mode), modes: Modes.parse(values.modes) };
  }

  test("aliases, any case and a default", () => {
    expect([run("--mode", "QUICK").mode, run("--mode=Dry-Run").mode, run().mode]).toEqual(["fast", "dry-run", "safe"]);
  });

  test.each(lists)("the list %j", (args, modes) => expect(run(...args).modes).toEqual(modes));

  test("errors give the allowed values", () => {
    expect(errorOf(() => run("--mode=slow")).message).toBe('"slow" is not a Mode. Allowed: fast, safe, dry-run.');
  });
});

describe("an environment variable", () => {
  test.each([
    ["QUICK", "fast", ["fast"]],
    [undefined, "safe", ["safe"]],
    ["", "safe", ["safe"]],
  ])("set to %j", (text, mode, modes) => {
    vi.stubEnv("APP_MODE", text);
    expect(Mode.default("safe").parse(process.env.APP_MODE)).toBe(mode);
    expect(Modes.parse(process.env.APP_MODE)).toEqual(modes);
  });

  test("holds a list", () => {
    vi.stubEnv("APP_MODE", "quick, Dry-Run");
    expect(Modes.parse(process.env.APP_MODE)).toEqual(["fast", "dry-run"]);
  });

  test.each([undefined, "", "slow"])("that is required and %j gives the allowed values", (text) => {
    vi.stubEnv("APP_MODE", text);
    expect(errorOf(() => Mode.parse(process.env.APP_MODE)).message).toContain("Allowed: fast, safe, dry-run.");
  });
});
