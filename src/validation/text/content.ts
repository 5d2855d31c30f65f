// A part of a multipart form may be a file, JSON or text. Its headers leave that open, so its field's outline decides.

import { isHttpError } from "../../http/index.ts";
import { nests, type Outline } from "./outline.ts";
import type { Part } from "./sources.ts";
import { invalidType } from "./unreadable.ts";

const STARTS_AS_JSON = /^\s*(?:[[{]|null\s*$)/;
const STARTS_AS_LIST = /^\s*(?:\[|null\s*$)/;

const parsed = new WeakSet<object>();

/** Whether a value was JSON in a multipart form. JSON is never converted. */
export const cameAsJson = (value: unknown): boolean => typeof value === "object" && value !== null && parsed.has(value);

/** The value of a part's JSON, or an `Unreadable`. */
export function jsonOf(part: Part): unknown {
  try {
    const value = part.json();
    if (typeof value === "object" && value !== null) parsed.add(value);
    return value;
  } catch (error) {
    if (isHttpError(error)) return invalidType(error.message);
    throw error;
  }
}

/** Whether a part is read as JSON. One that does not say it is JSON is read so only where text would be of no use. */
function isJsonFor(outline: Outline, part: Part): boolean {
  if (outline.file || outline.item?.file || !(outline.keys ?? outline.item)) return false;
  const needsJson = nests(outline) && (outline.item ?? outline).text === "none";
  // A browser gives a file name to any part that has a type.
  if (part.isJson) return needsJson || !part.fileName;
  return needsJson && !part.fileName && !outline.preprocessed;
}

/** A part with no file name and no type is text. If it cannot even be that, its sender meant it as a file. */
function textInPlaceOfFile(part: Part): unknown {
  try {
    return part.text();
  } catch (error) {
    if (isHttpError(error)) return invalidType("Expected a file. Give the part a file name or a Content-Type.");
    throw error;
  }
}

/** A part of a multipart form as what the outline declares: a file, the value of its JSON, or text. */
export function contentOf(outline: Outline, value: string | Part): unknown {
  if (typeof value === "string") return value;
  if (isJsonFor(outline, value) && STARTS_AS_JSON.test(value.text())) return jsonOf(value);
  if (outline.file) return value.mayBeFile ? value.file() : textInPlaceOfFile(value);
  const isFile = outline.file === undefined && value.isBinary;
  return isFile || value.fileName ? value.file() : value.text();
}

/** Whether the only part of a list is the whole list as JSON, and not one item. */
export function holdsWholeList(outline: Outline, part: Part): boolean {
  // `toFormData` writes an empty list so, and cannot know whether it is one of files.
  if (outline.item?.file) return part.isJson && !part.fileName && part.text() === "[]";
  return isJsonFor(outline, part) && STARTS_AS_LIST.test(part.text());
}
