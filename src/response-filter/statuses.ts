import type { DeclaredResponse } from "./declared.ts";
import { toFilter } from "./filter.ts";
import type { Filter } from "./values/result.ts";

/** What may be sent under one status. */
export interface StatusRule {
  readonly filter: Filter | undefined;
  /** Whether it has only a description, under which a string is sent as text. */
  readonly text: boolean;
  /** The type of a body that is text, bytes or a stream. */
  readonly media: string | undefined;
}

/** What one or several stacked calls of `responds` declare. */
export class Statuses {
  readonly #rules: ReadonlyMap<string, StatusRule>;
  readonly #found = new Map<number, StatusRule | undefined>();
  readonly #stacked = new WeakMap<Statuses, Statuses>();
  /** The status of a value, where the handler sets none. */
  readonly success: number;
  /** The same for `undefined`. */
  readonly empty: number;
  /** Whether any status has a `media()`. */
  readonly hasMedia: boolean;

  constructor(rules: ReadonlyMap<string, StatusRule>) {
    this.#rules = rules;
    const declared = [...rules.keys()].filter((status) => status.startsWith("2"));
    const lowest = Math.min(...declared.map((status) => (status === "2XX" ? 200 : Number(status))));
    this.success = declared.length > 0 ? lowest : 200;
    this.empty = rules.has("204") || declared.length === 0 ? 204 : this.success;
    this.hasMedia = [...rules.values()].some(({ media }) => media !== undefined);
  }

  static of(responses: readonly [string, DeclaredResponse][]): Statuses {
    const rules = new Map<string, StatusRule>();
    for (const [status, { body, encode, description, media }] of responses) {
      const filter = body && toFilter(body, `responses.${status}`, encode);
      rules.set(status, { filter, text: description !== undefined, media });
    }
    return new Statuses(rules);
  }

  /** By the exact status, then its class, then `default`. */
  ruleFor(status: number): StatusRule | undefined {
    const known = this.#found.get(status);
    if (known) return known;
    const rules = this.#rules;
    const rule = rules.get(`${status}`) ?? rules.get(`${Math.floor(status / 100)}XX`) ?? rules.get("default");
    this.#found.set(status, rule);
    return rule;
  }

  /** These merged with those of an inner call. If both name a status, the inner call wins. */
  around(inner: Statuses): Statuses {
    const both = this.#stacked.get(inner) ?? new Statuses(new Map([...this.#rules, ...inner.#rules]));
    this.#stacked.set(inner, both);
    return both;
  }
}
