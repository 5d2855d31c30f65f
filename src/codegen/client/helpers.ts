// What the client module declares only if an operation needs it. Each is given the name that it is to have.

import { KEY } from "./types.ts";

export const uploadType = (name: string) => `/** A \`File\` or a \`Blob\`. */
export type ${name} = typeof globalThis extends { Blob: { prototype: infer ${KEY} } }
  ? ${KEY}
  : { readonly size: number; readonly type: string };`;

/** What both serializers share. It names each global through `globalThis`, since an enum may have that name. */
export const pairsFunction = (
  name: string,
) => `/** The names and values that stand for a value in text: \`sort[0][by]\` and \`"due"\`, for example. */
function ${name}(name: string, value: unknown, isField = true): [string, unknown][] {
  if (value === undefined || value === null) return [];
  const isFile = typeof (value as { arrayBuffer?: unknown }).arrayBuffer === "function";
  if (typeof value !== "object" || isFile) return [[name, value]];
  const pairs = globalThis.Object.entries(value).flatMap(([key, part]) => ${name}(\`\${name}[\${key}]\`, part, false));
  // A plain list repeats its name. A single item keeps its index if it could be taken for several.
  const isPlain = isField && globalThis.Array.isArray(value) && pairs.every(([key], i) => key === \`\${name}[\${i}]\`);
  const isAmbiguous = pairs.length === 1 && \`\${pairs[0]?.[1]}\`.includes(",");
  return isPlain && !isAmbiguous ? pairs.map(([, item]) => [name, item]) : pairs;
}`;

export const querySerializer = (toPairs: string) => (name: string) =>
  `/** The \`querySerializer\` for a query with nested objects or lists. */
export function ${name}(query: unknown): string {
  return globalThis.Object.entries(query ?? {})
    .flatMap(([name, value]) => ${toPairs}(name, value))
    .map((pair) => pair.map((text) => globalThis.encodeURIComponent(\`\${text}\`)).join("="))
    .join("&");
}`;

export const formSerializer = (toPairs: string) => (name: string) =>
  `/** The \`bodySerializer\` for a body with a file. */
export function ${name}(body: object | undefined): unknown {
  const web = globalThis as unknown as {
    FormData: new () => { append(name: string, value: unknown, fileName?: string): void };
    Blob: new (parts: string[], options: { type: string }) => object;
  };
  const form = new web.FormData();
  const appendTyped = (name: string, text: string, type: string) => form.append(name, new web.Blob([text], { type }), "");
  for (const [field, value] of globalThis.Object.entries(body ?? {})) {
    const pairs = ${toPairs}(field, value);
    // An empty list is JSON too, since it has no other spelling.
    const items = [value].flat();
    const needsJson = items.length === 0 || items.some((item) => typeof item === "object" && item !== null);
    if (needsJson && pairs.every(([, item]) => typeof item !== "object")) {
      appendTyped(field, globalThis.JSON.stringify(value), "application/json");
      continue;
    }
    for (const [name, item] of pairs) {
      // FormData would rewrite the line ends of a string.
      if (typeof item === "string" && /[\\r\\n]/.test(item)) appendTyped(name, item, "text/plain;charset=utf-8");
      else form.append(name, item);
    }
  }
  return form;
}`;

export const statusRange = (name: string) => `/** The statuses that start with these digits. */
type ${name}<First extends number, Digit extends number = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9> =
  \`\${First}\${Digit}\${Digit}\` extends \`\${infer Status extends number}\` ? Status : never;`;

export const fetchedType = (respelt: string) => (name: string) =>
  `/** Bodies by media type, and for openapi-fetch, which looks them up by a pattern, respelt. */
type ${name}<Bodies> = Bodies & { [type: \`\${string}/\${string}\`]: ${respelt}<Bodies[keyof Bodies]> };`;

export const respeltType = (
  name: string,
) => `/** openapi-fetch 0.17 would turn \`string & {}\` into an object type, so this spells it another way. */
type ${name}<Value> = Value extends string
  ? string extends Value
    ? Value extends object
      ? \`\${any}\` & \`\${any}\${any}\`
      : Value
    : Value
  : Value extends (infer Item)[]
    ? ${name}<Item>[]
    : Value extends object
      ? { [${KEY} in keyof Value]: ${name}<Value[${KEY}]> }
      : Value;`;
