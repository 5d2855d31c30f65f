import { booleanFromText, Field, wrongType } from "../schema/index.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

/** A boolean. As text it is `true`, `false`, `1`, `0`, `on` or `off`, in any case. */
export function boolean(options: FieldOptions = {}): Field<boolean, boolean, boolean> {
  checkFieldOptions("boolean", options);
  return new Field({
    kind: "boolean",
    description: options.description,
    trim: true,
    convert: booleanFromText,
    read: (value, report) => (typeof value === "boolean" ? value : report.refuse(wrongType("true or false", value))),
    schema: () => ({ type: "boolean" }),
  });
}
