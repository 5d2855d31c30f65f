// What a filter gives. A value that fits comes back as the plain value to send, with nothing around it, so the usual
// response allocates only itself. Anything else is a `WrappedResult`, which each object and list passes up with its own key.

import { classOf } from "../../schema/index.ts";

/** Gives the part of a value that may be sent, `undefined` to leave it out, or a `WrappedResult`. */
export type Filter = (value: unknown) => unknown;

export type Key = string | number;

export abstract class WrappedResult {}

/** A value that does not fit its shape. */
export class Mismatch extends WrappedResult {
  /** For the log, so it holds no value but an enum's. */
  readonly reason: string;
  /** What may be sent all the same, filtered like any response. */
  readonly kept: unknown;
  /** The way to the first part that does not fit. */
  readonly path: readonly Key[];

  constructor(reason: string, kept?: unknown, path: readonly Key[] = []) {
    super();
    this.reason = reason;
    this.kept = kept;
    this.path = path;
  }
}

/** A value that waits for an asynchronous schema. It resolves to the plain value or a `Mismatch`. */
export class PendingResult extends WrappedResult {
  readonly settled: Promise<unknown>;

  constructor(settled: PromiseLike<unknown>) {
    super();
    this.settled = Promise.resolve(settled);
    // If a later getter throws, nobody awaits this one, and its failure must not end the process.
    this.settled.catch(() => {});
  }
}

export const keptOf = (result: unknown): unknown => (result instanceof Mismatch ? result.kept : result);

/** Goes on from a filter's result: at once, or when it has settled. */
export function after(result: unknown, then: (settled: unknown) => unknown): unknown {
  if (!(result instanceof PendingResult)) return then(result);
  return new PendingResult(
    result.settled.then(then).then((next) => (next instanceof PendingResult ? next.settled : next)),
  );
}

export const isScalar = (value: unknown): boolean =>
  value === null || typeof value === "string" || typeof value === "number" || typeof value === "boolean";

function nounFor(value: unknown): string {
  if (value === undefined) return "nothing";
  if (value === null) return "null";
  if (Array.isArray(value)) return "a list";
  for (const { name } of [Date, Map, Set, Promise]) if (classOf(value) === name) return `a ${name}`;
  return typeof value === "object" ? "an object" : `a ${typeof value}`;
}

/** Only `null` may stand in for an object or a list: a string there could be the whole row, as JSON. */
export const wrongSort = (expected: string, value: unknown): Mismatch =>
  new Mismatch(`expected ${expected}, got ${nounFor(value)}`, value === null ? null : undefined);

/** One scalar may stand in for another. An object there could hold anything. */
export const wrongScalar = (expected: string, value: unknown): Mismatch =>
  new Mismatch(`expected ${expected}, got ${nounFor(value)}`, isScalar(value) ? value : undefined);

type Parts = unknown[] | Record<string, unknown>;

function assemble(parts: Parts, entries: readonly (readonly [Key, unknown])[]): unknown {
  const sent = entries.map(([key, part]) => [key, keptOf(part)]).filter(([, part]) => part !== undefined);
  const whole = Array.isArray(parts) ? sent.map(([, part]) => part) : Object.fromEntries(sent);
  for (const [key, part] of entries) {
    if (part instanceof Mismatch) return new Mismatch(part.reason, whole, [key, ...part.path]);
  }
  return whole;
}

/** The result for an object or a list of which some parts are wrapped, or are left out. */
export function gather(parts: Parts): unknown {
  const entries: [Key, unknown][] = Array.isArray(parts) ? [...parts.entries()] : Object.entries(parts);
  const waits = entries.flatMap((entry) => {
    const [, part] = entry;
    if (!(part instanceof PendingResult)) return [];
    return part.settled.then((settled) => {
      entry[1] = settled;
    });
  });
  if (waits.length === 0) return assemble(parts, entries);
  return new PendingResult(Promise.all(waits).then(() => assemble(parts, entries)));
}
