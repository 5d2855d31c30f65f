// What a log line or a span may hold of something that was thrown. HTTP and database clients hang their request, their
// options and so their credentials on an error, and an error may be frozen, endless or huge. So a copy is made.

import { inspect } from "node:util";
import { cutText } from "../../schema/index.ts";
import { isError, propertyOf } from "../errors/thrown.ts";
import { isCredential, redacted } from "./credentials.ts";

/** Properties that hold what was sent, or how the client was set up. */
const OF_A_CALL =
  /^_|(?:config(?:uration)?|options|opts|request|req|headers?|body|args|params|parameters|bindings|values|env|agent)$/i;

const MAX_CAUSES = 10;
const MAX_DEPTH = 3;
const MAX_ITEMS = 20;
const MAX_TEXT = 1000;
/** Errors and objects in one copy, at all depths together. */
const MAX_OBJECTS = 100;

const isPlain = (value: object) => Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;

/** Other code may have cut a message in the middle of a character, as `JSON.parse` does. */
const cleaned = (text: string) => redacted(text).replace(/\p{Surrogate}/gu, "\ufffd");

const hide = (target: object, key: string, value: unknown) =>
  Object.defineProperty(target, key, { value, writable: true, configurable: true });

/** The causes of an error, nearest first. Of a long chain, only the first few and the root. */
function causesOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  // A getter can make a chain that never ends.
  for (let link = error; isError(link) && chain.size < 1_000_000; chain.add(link)) {
    link = propertyOf(link, "cause");
    if (link === undefined || link === null || chain.has(link)) break;
  }
  const causes = [...chain].slice(1);
  if (causes.length <= MAX_CAUSES) return causes;
  return [...causes.slice(0, MAX_CAUSES - 1), `(${causes.length - MAX_CAUSES} more causes)`, causes.at(-1)];
}

class Copier {
  readonly #seen = new Set<unknown>();

  /** An error with its causes. Any other value becomes the message of one. */
  chain(thrown: unknown, depth: number): Error {
    return [thrown, ...causesOf(thrown)]
      .map((link) => this.#error(link, depth))
      .reduceRight((cause, error) => hide(error, "cause", cause) as Error);
  }

  #error(thrown: unknown, depth: number): Error {
    const copy: Error = Object.create(Error.prototype);
    if (!isError(thrown)) {
      const data = typeof thrown === "object" && thrown ? this.#properties(thrown, Object.keys(thrown), depth) : thrown;
      const message = typeof data === "string" ? cleaned(data) : inspect(data, { depth: MAX_DEPTH });
      hide(copy, "message", message);
      return hide(copy, "stack", `Error: ${message}`) as Error;
    }
    this.#seen.add(thrown);
    // pino and OpenTelemetry name the type by these two.
    hide(copy, "constructor", propertyOf(thrown, "constructor"));
    for (const key of ["name", "message", "stack"]) {
      const text = propertyOf(thrown, key);
      hide(copy, key, typeof text === "string" ? cleaned(text) : "");
    }
    const errors = propertyOf(thrown, "errors");
    const isAggregate = Array.isArray(errors) && !Object.keys(thrown).includes("errors");
    if (isAggregate) hide(copy, "errors", this.#value(errors, depth));
    const keys = new Set(["code", ...Object.keys(thrown)]);
    for (const told of ["cause", "message", "stack"]) keys.delete(told);
    return Object.defineProperties(copy, Object.getOwnPropertyDescriptors(this.#properties(thrown, [...keys], depth)));
  }

  #properties(source: object, keys: readonly string[], depth: number): object {
    const kept = keys.filter((key) => !OF_A_CALL.test(key) && !isCredential(key)).slice(0, MAX_ITEMS);
    const entries = kept.map((key) => {
      const value = propertyOf(source, key);
      // Of another server's response, only the status: its body may repeat what it was sent.
      const isUpstream = /^(?:res|response)$/.test(key) && typeof value === "object";
      const status = isUpstream ? (propertyOf(value, "status") ?? propertyOf(value, "statusCode")) : undefined;
      return [key, this.#value(isUpstream ? { status } : value, depth + 1)];
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }

  /** A small copy of plain data. An instance of a class, such as a socket or a client, is left out. */
  #value(value: unknown, depth: number): unknown {
    if (typeof value === "string") {
      if (/^(?:Bearer|Basic) \S+$/.test(value)) return undefined;
      return cutText(cleaned(cutText(value, 2 * MAX_TEXT)), MAX_TEXT);
    }
    if (typeof value !== "object" || value === null) return typeof value === "function" ? undefined : value;
    if (value instanceof Date) return value;
    if (depth > MAX_DEPTH || this.#seen.has(value) || this.#seen.size > MAX_OBJECTS) return undefined;
    if (isError(value)) return this.chain(value, depth);
    if (!Array.isArray(value) && !isPlain(value)) return undefined;
    this.#seen.add(value);
    if (!Array.isArray(value)) return this.#properties(value, Object.keys(value), depth);
    return value.slice(0, MAX_ITEMS).map((item) => this.#value(item, depth + 1));
  }
}

/** A copy of an error with its type, message, stack, code and causes, and its other small, harmless properties. */
export const safeError = (thrown: unknown): Error => new Copier().chain(thrown, 0);
