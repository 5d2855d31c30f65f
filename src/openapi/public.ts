export {
  type CatalogEntry,
  type CatalogOptions,
  type DescribeOptions,
  describe,
  docs,
  enumCatalog,
  type OpenApiDocument,
  type OpenApiOptions,
  openapi,
} from "./index.ts";
