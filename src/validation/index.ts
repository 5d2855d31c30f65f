export type { FieldError } from "./errors.ts";
export { type Outline, outlineOf } from "./outline.ts";
export { type Leaf, type Node, type Output, type Registry, type Shape, toNode } from "./shape.ts";
export { type JsonSchema, jsonSchemaOf, type StandardSchema } from "./standard.ts";
export { toTextSection } from "./text.ts";
export { type Section, type ValidateOptions, Validator } from "./validator.ts";
