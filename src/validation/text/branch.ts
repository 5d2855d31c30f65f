// What one branch of a JSON Schema takes. `expand` finds the branches.

import { type EnumMarks, type JsonSchema, type Spec, takesNothing, valuesOf } from "../../schema/index.ts";
import { type Outline, VALUE_FORMATS } from "./outline.ts";

/** A name that splitting or trimming would change. */
const FRAGILE_NAME = /,|^\s|\s$/;

/** The JSON types that a schema names, or else those of the values that it lists. An integer is a number. */
function typesIn(part: JsonSchema): string[] | undefined {
  if (part.type) return [part.type].flat().map((type) => (type === "integer" ? "number" : `${type}`));
  if (part.properties) return ["object"];
  return valuesOf(part)?.map((value) => (value === null ? "null" : typeof value));
}

function matchesEmpty(pattern: unknown): boolean {
  try {
    return new RegExp(`${pattern}`).test("");
  } catch {
    return true;
  }
}

/** One way to fit a schema. */
export class Branch {
  readonly parts: readonly JsonSchema[];
  /** `undefined` if it does not say. */
  readonly types: readonly string[] | undefined;
  /** The enum or the flags, if this is a `zodEnum`. */
  readonly spec: Spec | undefined;

  constructor(parts: readonly JsonSchema[], enums?: EnumMarks) {
    this.parts = parts;
    this.spec = parts.map((part) => enums?.specOf(part)).find(Boolean);
    const [first, ...others] = parts.map(typesIn).filter((types) => types !== undefined);
    this.types = first?.filter((type) => others.every((types) => types.includes(type)));
  }

  takes(type: string): boolean {
    return this.types?.includes(type) ?? true;
  }

  /** The value of a keyword in each part that has it. */
  all(keyword: string): unknown[] {
    return this.parts.map((part) => part[keyword]).filter((value) => value !== undefined);
  }

  get isFile(): boolean {
    return this.all("format").includes("binary");
  }

  /** What a string is to this branch. */
  get text(): Outline["text"] {
    if (!this.takes("string") || this.isFile) return "none";
    if (this.spec) return "enum";
    if (this.all("format").some((format) => VALUE_FORMATS.test(`${format}`))) return "value";
    // An enum with no members yet is written as `not: {}`.
    const names = this.parts.map(valuesOf).find(Boolean) ?? (this.parts.some(takesNothing) ? [] : undefined);
    return names?.every((name) => !FRAGILE_NAME.test(`${name}`)) ? "enum" : "free";
  }

  get takesEmpty(): boolean {
    const allows = (part: JsonSchema) =>
      !part.minLength && !part.format && !takesNothing(part) && matchesEmpty(part.pattern ?? "");
    return this.takes("string") && this.parts.every((part) => allows(part) && (valuesOf(part)?.includes("") ?? true));
  }
}
