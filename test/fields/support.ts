export { errorOf, Perm, Status } from "../schema/support.ts";

/** A field's result for a JSON value, which it never converts. */
export const check = (field, value) => field["~standard"].validate(value);

/** Each issue as `path code`. */
export const faults = ({ issues = [] }) => issues.map(({ path = [], code }) => `${path.join("/")} ${code}`.trim());

export const schemaOf = (field, side = "input", target = "draft-2020-12") =>
  field["~standard"].jsonSchema[side]({ target });
