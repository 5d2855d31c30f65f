export type { Shape } from "../schema/index.ts";
export { holdsFile, REGISTRY, type ValidateOptions } from "./declaration.ts";
export { type FieldError, toFieldError, toStep } from "./errors.ts";
export { misplacedFields } from "./review.ts";
export { mayHoldSecrets, withoutSecrets } from "./secrets.ts";
export { type Outline, outlineOf } from "./text/outline.ts";
export { type Section, toTextSection } from "./text/section.ts";
export { type EnumUse, listenToEnums } from "./use.ts";
export { Validator } from "./validator.ts";
