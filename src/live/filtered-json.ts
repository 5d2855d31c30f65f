// How an event or a message leaves through its filter.

import { type Context, toJson } from "../http/index.ts";
import {
  type Filter,
  holdsCodec,
  logMismatch,
  Mismatch,
  type MismatchSubject,
  PendingResult,
} from "../response-filter/index.ts";
import type { Spec } from "../schema/index.ts";

/** Logs a mismatch, and throws the server error that ends the connection. */
export function failOnMismatch(c: Context<{}>, mismatch: Mismatch, subject: MismatchSubject): never {
  logMismatch(c, mismatch, subject);
  throw new Error(`${subject.what} does not fit ${subject.declaration}, so the connection was closed.`);
}

/** JSON, or `undefined` for the absent value of an optional shape. */
type Json = string | undefined;

/** The JSON of a value's declared fields. There is a promise only for an asynchronous schema. */
export function toFilteredJson(
  c: Context<{}>,
  filter: Filter,
  value: unknown,
  subject: MismatchSubject,
): Json | Promise<Json> {
  function conclude(result: unknown): Json {
    if (result instanceof Mismatch) failOnMismatch(c, result, subject);
    return result === undefined ? undefined : toJson(result);
  }
  const result = filter(value);
  return result instanceof PendingResult ? result.settled.then(conclude) : conclude(result);
}

/** The start-up warning for a shape that holds a zod codec, which would decode what is sent. */
export function reviewCodecs(spec: Spec, where: string): string[] {
  if (!holdsCodec(spec)) return [];
  return [
    `${where} holds a zod codec, which runs forwards here, as it does on a request. ` +
      "Declare the value on the wire (codec.in), and call codec.encode(value) before you send it.",
  ];
}
