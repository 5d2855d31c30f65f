// `JSON.stringify` writes a Map, a Set, a promise and the like as `{}`, without a word. Here that is a server error.

const ADVICE: Readonly<Record<string, string>> = {
  Map: "Use Object.fromEntries(map).",
  Set: "Use [...set].",
  Promise: "Await it.",
};

/** Other libraries' issues and errors hold these beside their data. Losing one is better than turning a 4xx into a 500. */
const INCIDENTAL = ["RegExp", "Error", "DOMException"];

/** The kind of a value that has content which JSON would not show, or `undefined` if it has none. */
function hiddenKind(value: object): string | undefined {
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind === "Map" || kind === "Set") return kind;
  const ordinary = kind === "Object" && !(Symbol.iterator in value);
  return ordinary || JSON.stringify(value) !== "{}" ? undefined : kind === "Object" ? "iterable" : kind;
}

/** `path` leads to the value, and is left as it was. The value has no circle, as it has been written once. */
function checkFaithful(given: unknown, path: (string | number)[]): void {
  if (typeof given !== "object" || given === null) return;
  const value = "toJSON" in given && typeof given.toJSON === "function" ? given.toJSON(`${path.at(-1) ?? ""}`) : given;
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return;
  const kind = Array.isArray(value) ? undefined : hiddenKind(value);
  if (kind && !(path.length > 0 && INCIDENTAL.includes(kind))) {
    const place = path.length ? `holds, at /${path.join("/")},` : "is";
    const advice = ADVICE[kind] ?? "Make an array or a plain object of it.";
    throw new TypeError(`The response ${place} a value of type ${kind}, which has no JSON form. ${advice}`);
  }
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    path.push(key);
    checkFaithful(value[key], path);
    path.pop();
  }
}

/** The JSON of a response. Throws for one that has no faithful form. */
export function toJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (json === undefined) throw new TypeError(`The handler returned a ${typeof value}, which has no JSON form.`);
  if (json === "null" && (typeof value === "number" || value instanceof Date)) {
    throw new TypeError(`The handler returned ${value}, which has no JSON form.`);
  }
  // Whatever is lost leaves this behind, so most responses need no walk.
  if (json.includes("{}")) checkFaithful(value, []);
  return json;
}
