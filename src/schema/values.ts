// Looks at values of which nothing is known.

/** "Object", "Map", "Promise" and so on, also for a value from another realm. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Whether a value is an object and no array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether an object keeps what it holds in its properties. A Map, a Set or a promise would read as empty. */
export function isKeyed(value: unknown): value is Record<string, unknown> {
  return classOf(value) === "Object" || classOf(value) === "Module";
}

/** A property that a value has itself. What it inherits, such as `constructor`, was not sent by anyone. */
export function ownValue(container: unknown, key: PropertyKey): unknown {
  if (typeof container !== "object" || container === null || !Object.hasOwn(container, key)) return undefined;
  return (container as Record<PropertyKey, unknown>)[key];
}
