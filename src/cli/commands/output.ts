import { fail, holds, isFile, isSameFile, writeText } from "../../codegen/index.ts";

export const OUTPUT_FLAGS = {
  out: { value: "FILE", short: "o", help: "write to this file instead of standard output" },
  check: { help: "write nothing, and fail if --out is not up to date" },
} as const;

/** Sends a command's product where `--out` and `--check` say, and returns what is left for standard output. */
export async function deliver(
  input: string,
  { out, check, lock }: { readonly out?: string; readonly check?: boolean; readonly lock?: string },
  produce: () => string | Promise<string>,
): Promise<string> {
  if (out === undefined || out === "-") {
    return check ? fail("invalid_option", "--check needs --out, the file to check.") : produce();
  }
  if (isSameFile(input, out)) fail("invalid_option", `--out would overwrite the input, ${input}.`);
  if (lock && isSameFile(lock, out)) fail("invalid_option", `--out would overwrite the lock file, ${lock}.`);
  const text = await produce();
  if (!check) writeText(out, text);
  else if (!holds(out, text)) {
    const state = isFile(out) ? "out of date" : "missing";
    fail("stale_output", `The file is ${state}. Run the same command without --check.`, { file: out });
  }
  return "";
}
