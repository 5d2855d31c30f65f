// What the command may use. `public.ts` is the part that users get as `enumux/openapi`.
export type { Content } from "./body.ts";
export { type CatalogEntry, type CatalogOptions, enumCatalog } from "./catalog.ts";
export { type Contract, contractOf } from "./contract.ts";
export { type DescribeOptions, describe } from "./describe.ts";
export { docs, type Page, pagesIn } from "./docs.ts";
export type { Operation, Routes } from "./document.ts";
export { type OpenApiDocument, openapi } from "./document.ts";
export type { OpenApiOptions } from "./options.ts";
