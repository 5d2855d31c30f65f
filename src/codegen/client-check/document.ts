// Reads an OpenAPI 3 document into what a comparison needs: for each operation, its schemas by place.

import { isRecord, listOf, targetOf } from "../../schema/index.ts";
import { fail, show } from "../error.ts";
import { entriesOf, METHODS, type Schema } from "../openapi-json.ts";
import { lineOfConflict, lineOfJsonError } from "../text.ts";

/** By media type, in lower case and without its parameters. */
export type Bodies = ReadonlyMap<string, { readonly schema: unknown; readonly encoding: unknown }>;

/** An OpenAPI Parameter Object. */
export type Parameter = Schema;

/** The ways to be let in, each with the scopes that it needs of each scheme. One with no scheme lets anyone in. */
export type Security = readonly (readonly { name: string; definition: Schema; scopes: readonly unknown[] }[])[];

export interface Endpoint {
  readonly method: string;
  readonly path: string;
  /** The names of the path's wildcards, in order. */
  readonly wildcards: readonly string[];
  /** The URLs of its own `servers`, which a route has if it is bound to hosts. */
  readonly servers: readonly string[];
  readonly security: Security;
  readonly parameters: readonly Parameter[];
  /** The parameters that go together, where the path, the query or the headers are variants. */
  readonly variants: readonly (readonly Parameter[])[];
  /** The schema of the whole query, from each validator. Only the mux can say. */
  readonly querySchemas: readonly unknown[];
  readonly request: Bodies;
  readonly needsBody: boolean;
  /** By status. */
  readonly responses: ReadonlyMap<string, Bodies>;
  /** The schema of each server-sent event, by name, if the operation declares any. */
  readonly events: ReadonlyMap<string, unknown> | undefined;
  /** The schemas of a WebSocket's messages, named from the server's side. */
  readonly messages: { readonly receives?: unknown; readonly sends?: unknown };
}

export const FORM = "application/x-www-form-urlencoded";
export const MULTIPART = "multipart/form-data";

/** A media type and the ranges that cover it, from the narrowest. */
export const rangesOf = (type: string) => [type, type.replace(/\/.*/, "/*"), "*/*"];

const WILDCARD = /\{([^}]*)\}/g;

const ADVICE = "Give the JSON that `enumux openapi` wrote, or that docs() served, when the clients were built.";

/** For the sake of viewers, a form of variants also lists the fields of each variant as optional fields of the whole. */
function withoutViewerFields(schema: unknown): unknown {
  if (!isRecord(schema) || !Array.isArray(schema.oneOf)) return schema;
  const inVariants = schema.oneOf
    .filter(isRecord)
    .flatMap(({ properties }) => entriesOf(properties).map(([name]) => name));
  const isOwn = (name: string) => listOf(schema.required).includes(name) || !inVariants.includes(name);
  return { ...schema, properties: Object.fromEntries(entriesOf(schema.properties).filter(([name]) => isOwn(name))) };
}

export class Document {
  readonly #root: unknown;
  readonly #file: string | undefined;

  constructor(root: unknown, file?: string) {
    this.#root = root;
    this.#file = file;
  }

  static parse(text: string, file: string): Document {
    let root: unknown;
    try {
      root = JSON.parse(text);
    } catch (error) {
      const line = lineOfConflict(text) ?? lineOfJsonError(text, error);
      const why = /^["']?openapi["']?:/m.test(text) ? "This is YAML, and only JSON is read" : "This is not valid JSON";
      fail("invalid_source", `${why}. ${ADVICE}`, { file, line });
    }
    if (!isRecord(root) || !`${root.openapi}`.startsWith("3.") || !isRecord(root.paths)) {
      fail("invalid_source", `This is not an OpenAPI 3 document with "paths". ${ADVICE}`, { file });
    }
    return new Document(root, file);
  }

  /** What a `$ref` points at. */
  target(ref: string): unknown {
    return (
      targetOf(this.#root, ref) ??
      fail("invalid_source", `The $ref ${show(ref)} leads to nothing in this file.`, { file: this.#file })
    );
  }

  /** A parameter, a body or a response, which may stand behind references. */
  #follow(value: unknown): Schema {
    const seen = new Set<unknown>();
    let found = value;
    while (isRecord(found) && typeof found.$ref === "string" && !seen.has(found)) {
      seen.add(found);
      found = this.target(found.$ref);
    }
    return isRecord(found) ? found : {};
  }

  #bodies(holder: unknown): Bodies {
    return new Map(
      entriesOf(this.#follow(holder).content).map(([type, body]) => {
        const { schema, encoding } = this.#follow(body);
        const name = type.replace(/;.*/s, "").trim().toLowerCase();
        return [name, { schema: name === FORM || name === MULTIPART ? withoutViewerFields(schema) : schema, encoding }];
      }),
    );
  }

  #parameters(given: unknown): Parameter[] {
    return listOf(given).map((parameter) => this.#follow(parameter));
  }

  #security(operation: Schema): Security {
    const root = this.#follow(this.#root);
    const definitions = new Map(entriesOf(this.#follow(root.components).securitySchemes));
    const ways = listOf(operation.security ?? root.security).map((way) =>
      entriesOf(way).map(([name, scopes]) => ({
        name,
        definition: this.#follow(definitions.get(name)),
        scopes: listOf(scopes),
      })),
    );
    return ways.length ? ways : [[]];
  }

  #endpoint(method: string, path: string, item: Schema, operation: Schema): Endpoint {
    // A key that starts with "x-" is an extension, and not a status.
    const responses = entriesOf(operation.responses).filter(([status]) => !status.startsWith("x-"));
    const events = operation["x-events"];
    return {
      method: method.toUpperCase(),
      path,
      wildcards: Array.from(path.matchAll(WILDCARD), ([, name = ""]) => name),
      servers: listOf(operation.servers).map((server) => `${this.#follow(server).url}`),
      security: this.#security(operation),
      parameters: [item.parameters, operation.parameters].flatMap((given) => this.#parameters(given)),
      variants: listOf(operation["x-parameter-variants"]).map((variant) => this.#parameters(variant)),
      querySchemas: listOf(operation["x-query-schemas"]),
      request: this.#bodies(operation.requestBody),
      needsBody: this.#follow(operation.requestBody).required === true,
      responses: new Map(responses.map(([status, response]) => [status.replace("xx", "XX"), this.#bodies(response)])),
      events: events === undefined ? undefined : new Map(entriesOf(events)),
      messages: this.#follow(operation["x-messages"]),
    };
  }

  /** Keyed by the method and the path without the names of its wildcards. */
  endpoints(): Map<string, Endpoint> {
    const endpoints = new Map<string, Endpoint>();
    for (const [path, given] of entriesOf(this.#follow(this.#root).paths)) {
      const item = path.startsWith("x-") ? {} : this.#follow(given);
      for (const method of METHODS) {
        const operation = item[method];
        if (!isRecord(operation)) continue;
        endpoints.set(`${method} ${path.replace(WILDCARD, "{}")}`, this.#endpoint(method, path, item, operation));
      }
    }
    return endpoints;
  }
}
