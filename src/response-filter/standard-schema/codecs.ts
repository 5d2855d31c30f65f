// zod's codecs, which turn a value on the wire into the value in code and back.

import {
  isSimple,
  type Spec,
  type StandardResult,
  type StandardSchema,
  specsIn,
  zodPartsOf,
} from "../../schema/index.ts";

type ZodResult =
  | { readonly success: true; readonly data: unknown }
  | { readonly success: false; readonly error: Extract<StandardResult, { issues: object }> };

interface Encodable {
  safeEncode(value: unknown): ZodResult;
  safeEncodeAsync(value: unknown): Promise<ZodResult>;
}

const toResult = (result: ZodResult): StandardResult =>
  result.success ? { value: result.data } : { issues: result.error.issues };

const isEncodable = (schema: StandardSchema): schema is StandardSchema & Encodable =>
  schema["~standard"].vendor === "zod" && "safeEncode" in schema;

/** A `validate` that runs a zod schema backwards, or `undefined` for a schema of another library. */
export function encoderOf(schema: StandardSchema): StandardSchema["~standard"]["validate"] | undefined {
  if (!isEncodable(schema)) return undefined;
  return (value) => {
    try {
      return toResult(schema.safeEncode(value));
    } catch {
      // zod throws to say that a part is asynchronous. Any other error comes again.
      return schema.safeEncodeAsync(value).then(toResult);
    }
  };
}

/** Whether a zod codec stands anywhere within a shape. */
export function holdsCodec(spec: Spec): boolean {
  return (
    !isSimple(spec) &&
    [...specsIn(spec)].some(
      (part) => part.kind === "foreign" && zodPartsOf(part.foreign).some(({ _zod }) => _zod.def.reverseTransform),
    )
  );
}
