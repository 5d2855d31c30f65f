import type { Warn } from "../../codegen/index.ts";

export interface Flag {
  /** What the value is called in the help. A flag without one is a switch. */
  readonly value?: string;
  readonly multiple?: true;
  readonly short?: string;
  readonly help: string;
}

type Flags = Readonly<Record<string, Flag>>;

type Values<F extends Flags> = {
  readonly [Name in keyof F]?: F[Name] extends { multiple: true }
    ? string[]
    : F[Name] extends { value: string }
      ? string
      : boolean;
};

/** One subcommand. Its parser and its help are both made from this. */
export interface Command<F extends Flags = Flags> {
  readonly operand: "FILE" | "MODULE";
  readonly summary: string;
  readonly details: string;
  readonly flags: F;
  readonly examples: readonly string[];
  /** Returns what goes to standard output. */
  run(operand: string, values: Values<F>, warn: Warn): string | Promise<string>;
}

/** Thrown by a check that failed, but whose findings belong on standard output. */
export class FailedCheck extends Error {
  readonly output: string;

  constructor(output: string) {
    super("The check failed.");
    this.output = output;
  }
}

/** Types a command's values from its flags. The cast lets commands with different flags stand in one list. */
export const command = <const F extends Flags>(definition: Command<F>) => definition as unknown as Command;

/** Rows of cells with their columns lined up. */
export function columns(rows: readonly (readonly string[])[], indent = ""): string {
  const widths = (rows[0] ?? []).map((_, i) => rows.reduce((most, row) => Math.max(most, row[i]?.length ?? 0), 0));
  const line = (row: readonly string[]) => row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("  ");
  return rows.map((row) => `${indent}${line(row).trimEnd()}\n`).join("");
}
