// Tells the items of a unique list apart.

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

/** Numbers each object and list by what it holds. A tree with a unique list at every level is thus read only once. */
export class Identities {
  readonly #byContent = new Map<string, string>();
  readonly #byObject = new Map<object, string>();

  /** The same for two values that have the same JSON, in whatever order their keys came. */
  of(given: unknown): string {
    const value = isObject(given) && typeof given.toJSON === "function" ? given.toJSON() : given;
    if (!isObject(value)) return JSON.stringify(typeof value === "bigint" ? `${value}` : value) ?? "null";
    let identity = this.#byObject.get(value);
    if (identity === undefined) {
      const content = this.#contentOf(value);
      identity = this.#byContent.get(content) ?? `#${this.#byContent.size}`;
      this.#byContent.set(content, identity);
      this.#byObject.set(value, identity);
    }
    return identity;
  }

  #contentOf(value: Record<string, unknown>): string {
    if (Array.isArray(value)) return `[${value.map((item) => this.of(item))}]`;
    const keys = Object.keys(value).filter((key) => value[key] !== undefined);
    return `{${keys.sort().map((key) => JSON.stringify(key) + this.of(value[key]))}}`;
  }
}
