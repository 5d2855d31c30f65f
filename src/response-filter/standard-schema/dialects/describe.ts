import type { JsonSchema, StandardSchema } from "../../../schema/index.ts";
import { fromArkType } from "./arktype.ts";
import { fromEffect } from "./effect.ts";
import { type Convert, type Described, Uncertain } from "./marks.ts";
import { fromUnknown } from "./unknown.ts";
import { fromValibot } from "./valibot.ts";
import { fromZod } from "./zod.ts";

const DIALECTS = new Map<string, (convert: Convert, schema: StandardSchema, encode: boolean) => Described>([
  ["zod", fromZod],
  ["valibot", fromValibot],
  ["arktype", fromArkType],
  ["effect", fromEffect],
]);

const WRAPPERS = new Map([
  ["valibot", "Wrap it in toStandardJsonSchema() from @valibot/to-json-schema"],
  ["effect", "Wrap it in Schema.toStandardJSONSchemaV1() of Effect 4"],
]);

const USE_ANOTHER =
  "Use a schema with the Standard JSON Schema interface, such as one of zod 4.2 or later (not zod/mini), or enumux/fields";

type Converters = Record<"input" | "output", (options: { target: string; libraryOptions?: object }) => JsonSchema>;

/** The marked JSON Schema of what a schema gives. Throws `Uncertain` if there is none. */
export function describeOutput(schema: StandardSchema, encode: boolean): Described {
  const { vendor, jsonSchema }: { vendor: string; jsonSchema?: Converters } = schema["~standard"];
  if (!jsonSchema) {
    const wayOut = WRAPPERS.get(vendor) ?? USE_ANOTHER;
    throw new Uncertain(`it has no JSON Schema to name its keys. ${wayOut}`);
  }
  const convert: Convert = (side, libraryOptions) => jsonSchema[side]({ target: "draft-2020-12", libraryOptions });
  try {
    return (DIALECTS.get(vendor) ?? fromUnknown)(convert, schema, encode);
  } catch (error) {
    if (error instanceof Uncertain) throw error;
    throw new Uncertain(`its JSON Schema could not be made (${error}). Declare that part with enumux/fields`);
  }
}
