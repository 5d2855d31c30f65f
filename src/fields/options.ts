import { checkOptions, type Rule, TEXT } from "../schema/index.ts";

/** What every field takes. */
export interface FieldOptions {
  /** For API documents and generated clients. */
  readonly description?: string | undefined;
}

/** Checks a field's options: `description`, and those in `rules`. */
export function checkFieldOptions(place: string, options: FieldOptions, rules?: Record<string, Rule>): void {
  checkOptions(place, options, { ...rules, description: TEXT });
}
