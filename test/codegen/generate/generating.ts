import { generate } from "enumux/codegen";
import { expect } from "vitest";
import { evaluate, folders } from "../support.ts";

/** Gives a function that generates from the first of some files, and returns the enums and the warnings. */
export function generating() {
  const folder = folders();
  return (files, options = {}) => {
    const { path } = folder(files);
    const warnings = [];
    const lock = "enums.lock.json" in files ? path("enums.lock.json") : undefined;
    const onWarning = (warning) => warnings.push(warning);
    const text = generate(path(Object.keys(files)[0]), { lock, onWarning, ...options });
    return { text, enums: evaluate(text), warnings };
  };
}

/** Matches a list of warnings, one pattern for each. */
export const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
