import type { AnyEnum } from "../schema/index.ts";
import { build, type OpenApiDocument, type Routes } from "./document.ts";
import { checkArguments, type OpenApiOptions } from "./options.ts";
import { Roles } from "./roles.ts";

/** What a mux promises its clients: the document, and what its schemas stand for. */
export interface Contract {
  readonly document: OpenApiDocument;
  /** Every enum that is used in it, subsets included. */
  readonly enums: readonly AnyEnum[];
  /** The names of the components that stand for named shapes. */
  readonly shapes: readonly string[];
  readonly roleOf: Roles["of"];
}

export function contractOf(mux: Routes, options: OpenApiOptions): Contract {
  checkArguments("openapi", mux, options);
  const roles = new Roles();
  const { json, enums, shapes } = build(mux.routes(), options, roles);
  return { document: JSON.parse(json), enums, shapes, roleOf: roles.of };
}
