import { classOf, Field, fail, fieldIssue, type JsonSchema, LIMIT, show, wrongType } from "../schema/index.ts";
import { checkFieldOptions, type FieldOptions } from "./options.ts";

export interface FileOptions extends FieldOptions {
  /** The greatest size that passes. */
  readonly maxBytes?: number | undefined;
  /** The media types that pass, such as `application/pdf` or `image/*`. The sender states a file's type. */
  readonly types?: readonly string[] | undefined;
}

/** The web's `File`, as the program's own types declare it: those of the DOM or of Node. */
type WebFile = typeof globalThis extends { File: { prototype: infer Instance } }
  ? Instance
  : { readonly name: string; readonly type: string; readonly size: number; arrayBuffer(): Promise<ArrayBuffer> };

const MEDIA_TYPE = /^([\w.+-]+\/([\w.+-]+|\*)|\*\/\*)$/;
const EXAMPLES = 'such as ["application/pdf", "image/*"]';

/** What file systems allow. A far longer one, sent back in Content-Disposition, is past clients' limits on headers. */
const MAX_NAME = 255;
const LONG_NAME = `Expected a file name of at most ${MAX_NAME} characters.`;

const isTextList = (value: unknown) =>
  Array.isArray(value) && value.length > 0 && value.every((type) => typeof type === "string");

const isFile = (value: unknown): value is { readonly name: string; readonly size: number; readonly type: string } =>
  // Bun's files call themselves "Blob".
  classOf(value) === "File" || (classOf(value) === "Blob" && typeof Object(value).name === "string");

function isAmong(types: readonly string[], given: string): boolean {
  const type = given.replace(/;.*/s, "").trim().toLowerCase();
  if (types.includes("*/*")) return true;
  // A browser guesses at the content under a type that is malformed or open.
  if (!MEDIA_TYPE.test(type) || type.endsWith("*")) return false;
  return types.includes(type) || types.includes(type.replace(/\/.+/, "/*"));
}

/** An uploaded file, as a web `File`. */
export function file(options: FileOptions = {}): Field<WebFile, WebFile, never> {
  checkFieldOptions("file", options, { maxBytes: LIMIT, types: [`a list of media types, ${EXAMPLES}`, isTextList] });
  const wrong = options.types?.find((type) => !MEDIA_TYPE.test(type));
  if (wrong !== undefined) fail(`file: types must be a list of media types, ${EXAMPLES}, but has ${show(wrong)}.`);
  const { maxBytes, description } = options;
  const types = options.types?.map((type) => type.toLowerCase());
  return new Field({
    kind: "file",
    description,
    trim: true,
    maxBytes,
    types,
    read(value, report) {
      if (!isFile(value)) return report.refuse(wrongType("a file, in a multipart/form-data body", value));
      let expected: string;
      if (maxBytes !== undefined && value.size > maxBytes) expected = `at most ${maxBytes} bytes, got ${value.size}`;
      else if (types && !isAmong(types, value.type)) expected = `type ${types.join(" or ")}`;
      else if (value.name.length > MAX_NAME) return report.refuse(fieldIssue("invalid_value", LONG_NAME, value));
      else return value;
      return report.refuse(fieldIssue("invalid_value", `Expected a file of ${expected}.`, value));
    },
    schema({ target }) {
      const schema: JsonSchema = { type: "string", format: "binary" };
      if (types?.length === 1 && target !== "openapi-3.0") schema.contentMediaType = types[0];
      return schema;
    },
  });
}
