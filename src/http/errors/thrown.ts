// Anything at all can be thrown, so it is looked at with care.

import { types } from "node:util";

/** A property, or `undefined` if there is none or its getter throws. */
export function propertyOf(value: unknown, key: string): unknown {
  try {
    return Reflect.get(Object(value), key);
  } catch {
    return undefined;
  }
}

/** Whether a value is an error, of this realm or of another, such as `node:vm` and Jest make. */
export const isError = (value: unknown): value is Error =>
  typeof value === "object" &&
  (value instanceof Error ||
    types.isNativeError(value) ||
    Object.prototype.toString.call(value) === "[object DOMException]");
