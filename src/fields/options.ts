import { checkOptions, type Rule, TEXT } from "../schema/index.ts";

/** What every field takes. */
export interface FieldOptions {
  /** For API documents and generated clients. */
  readonly description?: string | undefined;
}

/** What `object` and `variants` take. */
export interface NamedOptions extends FieldOptions {
  /** Makes it one component in the OpenAPI document, and one exported type in the generated client. */
  readonly name?: string | undefined;
}

/** What OpenAPI allows in the name of a component. */
export const NAME: Rule = [
  'letters, digits, ".", "-" and "_", such as "Ticket"',
  (value) => typeof value === "string" && /^[\w.-]+$/.test(value),
];

/** Checks a field's options: `description`, and those in `rules`. */
export function checkFieldOptions(place: string, options: FieldOptions, rules?: Record<string, Rule>): void {
  checkOptions(place, options, { ...rules, description: TEXT });
}
