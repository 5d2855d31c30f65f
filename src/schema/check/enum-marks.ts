// A `zodEnum` writes a plain list of names into zod's JSON Schema. Whoever has to know which enum that was passes these
// options to zod, and gets a mark on each. No JSON Schema that a user asks zod for has one.

import type { JsonSchema } from "../standard.ts";
import type { Spec } from "./spec.ts";

export const ENUM_MARK = "x-enumux-enum";

/** zod hands its `override` function to each part, and no option that it does not know. So the marks travel on that. */
export interface MarkingOverride {
  markEnum?(spec: Spec, schema: JsonSchema): JsonSchema;
}

export class EnumMarks {
  readonly #specs: Spec[] = [];

  /** The library options for `jsonSchemaOf`. */
  get options(): { override: MarkingOverride } {
    return { override: this.addTo(() => {}) };
  }

  /** The same `override` function for zod, which now marks enums too. */
  addTo(override: (part: never) => void): MarkingOverride {
    const markEnum = (spec: Spec, schema: JsonSchema) => ({ ...schema, [ENUM_MARK]: this.#specs.push(spec) - 1 });
    return Object.assign(override, { markEnum });
  }

  /** The spec of the enum or the flags that a part of the JSON Schema stands for. */
  specOf(schema: JsonSchema): Spec | undefined {
    const mark = schema[ENUM_MARK];
    return typeof mark === "number" ? this.#specs[mark] : undefined;
  }
}
