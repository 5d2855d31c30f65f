export type { Shape } from "../schema/index.ts";
export { REGISTRY, type ValidateOptions } from "./declaration.ts";
export { type FieldError, toStep } from "./errors.ts";
export { type Outline, outlineOf } from "./text/outline.ts";
export { type Section, toTextSection } from "./text/section.ts";
export { type EnumUse, listenToEnums } from "./use.ts";
export { Validator } from "./validator.ts";
