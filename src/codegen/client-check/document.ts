// Reads an OpenAPI 3 document into what a comparison needs: for each operation, its schemas by place.

import { isRecord, targetOf } from "../../schema/index.ts";
import { fail, show } from "../error.ts";
import { entriesOf, listOf, METHODS, type Schema } from "../openapi-json.ts";
import { lineOfConflict, lineOfJsonError } from "../text.ts";

/** Schemas by media type. */
export type Bodies = ReadonlyMap<string, unknown>;

/** A path parameter is keyed by its position and a header in lower case, which is all that a server sees of them. */
export type Parameters = ReadonlyMap<string, { readonly place: string; readonly schema: unknown }>;

export interface Endpoint {
  readonly method: string;
  readonly path: string;
  readonly parameters: Parameters;
  /** The parameters that go together, where the path, the query or the headers are variants. */
  readonly variants: readonly Parameters[];
  readonly request: Bodies;
  /** By status. */
  readonly responses: ReadonlyMap<string, Bodies>;
}

const WILDCARD = /\{([^}]*)\}/g;

const ADVICE = "Give the JSON that `enumux openapi` wrote, or that docs() served, when the clients were built.";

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
    return new Map(entriesOf(this.#follow(holder).content).map(([type, body]) => [type, this.#follow(body).schema]));
  }

  #parameters(path: string, given: readonly unknown[]): Parameters {
    const wildcards = Array.from(path.matchAll(WILDCARD), ([, name]) => name);
    return new Map(
      given.map((parameter) => {
        const { in: place, name, schema } = this.#follow(parameter);
        const key =
          place === "path" ? wildcards.indexOf(`${name}`) : place === "header" ? `${name}`.toLowerCase() : name;
        return [`${place} ${key}`, { place: `${place} ${show(`${name}`)}`, schema }];
      }),
    );
  }

  /** Keyed by the method and the path without the names of its wildcards. */
  endpoints(): Map<string, Endpoint> {
    const endpoints = new Map<string, Endpoint>();
    for (const [path, given] of entriesOf(this.#follow(this.#root).paths)) {
      const item = this.#follow(given);
      for (const method of METHODS) {
        const operation = item[method];
        if (!isRecord(operation)) continue;
        const responses = entriesOf(operation.responses);
        endpoints.set(`${method} ${path.replace(WILDCARD, "{}")}`, {
          method: method.toUpperCase(),
          path,
          parameters: this.#parameters(path, [item.parameters, operation.parameters].flatMap(listOf)),
          variants: listOf(operation["x-parameter-variants"]).map((variant) => this.#parameters(path, listOf(variant))),
          request: this.#bodies(operation.requestBody),
          responses: new Map(responses.map(([status, response]) => [status, this.#bodies(response)])),
        });
      }
    }
    return endpoints;
  }
}
