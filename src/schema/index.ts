// What the other folders may use. `public.ts` picks the part that users get as `enumux/enum`.

export { type Compiled, compile, FAILED, type Rules } from "./check/compile.ts";
export { enumSpec } from "./check/enum.ts";
export { ENUM_MARK, EnumMarks, type MarkingOverride } from "./check/enum-marks.ts";
export { Field } from "./check/field.ts";
export { mistakeInLazyDefaults } from "./check/lazy-defaults.ts";
export type { ListOptions } from "./check/list.ts";
export { objectSpec, readFields, unknownKey } from "./check/object.ts";
export { withCompiledRead } from "./check/request-rules.ts";
export { isRequired, requiredFields } from "./check/required.ts";
export {
  declared,
  type Flat,
  type Input,
  type Lent,
  type Omissible,
  type Output,
  type Sendable,
  type Shape,
  toSpec,
} from "./check/shape.ts";
export {
  type EnumSpec,
  enumsOf,
  isSimple,
  type LazySpec,
  type ListSpec,
  type ObjectSpec,
  type OnEnum,
  type OwnSpec,
  ownEnumOf,
  partsOf,
  QUIET,
  type RecordSpec,
  type Report,
  type ScalarSpec,
  type Spec,
  type StandardSpec,
  specsIn,
  type VariantsSpec,
  type Walker,
} from "./check/spec.ts";
export { standardSpec } from "./check/standard-schema.ts";
export { booleanFromText, numberFromText, type Splitting, splitItems, trimSpaces } from "./check/text.ts";
export { addDefinition, partSchema, schemaOf } from "./check/to-json-schema.ts";
export { Walk } from "./check/walk.ts";
export { type LibraryIssue, unwrapIssue } from "./check/zod-issues.ts";
export { wrappedBy, type ZodPart, zodPartsOf } from "./check/zod-parts.ts";
export { EnumCache } from "./enums/cache.ts";
export type { Codec, CodecOptions } from "./enums/codec.ts";
export { type ByKey, defineEnum, type Enum } from "./enums/enum.ts";
export { defineFlags, type Flags } from "./enums/flags.ts";
export { EnumRegistry, type EnumSnapshot } from "./enums/registry.ts";
export { cutText, EnumError, type EnumIssue, excerpt, fail, fieldIssue, reject, show, wrongType } from "./issue.ts";
export { type Expansion, expand } from "./json-schema/expand.ts";
export { listOf, takesNothing, valuesOf } from "./json-schema/keywords.ts";
export { jsonSchemaOf } from "./json-schema/of-standard.ts";
export { componentOf, stepsOf, targetOf } from "./json-schema/ref.ts";
export { MAX_ISSUES, MAX_ITEMS, MAX_LEVELS } from "./limits.ts";
export { fallbacksOf, labelOf, toTag } from "./members/label.ts";
export type { Id, Known, Member, MemberOptions } from "./members/member.ts";
export { type AnyEnum, isEnum, type Registry, wholeOf } from "./members/source.ts";
export { type EnumOptions, fold } from "./members/table.ts";
export { BOOLEAN, COUNT, checkOptions, checkRange, findWrongOption, LIMIT, type Rule, TEXT } from "./options.ts";
export {
  type Infer,
  isSchema,
  type JsonSchema,
  keysOf,
  type Side,
  type Standard,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
} from "./standard.ts";
export { classOf, isKeyed, isRecord, ownValue } from "./values.ts";
