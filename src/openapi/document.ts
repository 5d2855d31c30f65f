import { type RouteInfo, type ServeMux, SetupError } from "../http/index.ts";
import { hostOf } from "../routing/index.ts";
import { type AnyEnum, enumsOf, type JsonSchema, ownEnumOf } from "../schema/index.ts";
import { type RequestBody, requestBodyOf } from "./body.ts";
import { Components } from "./components.ts";
import { declaredBy, giverOf, optionOf, usesOf } from "./declared.ts";
import { type LiveExtensions, liveExtensionsOf } from "./live.ts";
import { claimShapes } from "./named.ts";
import { checkArguments, type OpenApiOptions, type Security } from "./options.ts";
import { type Parameter, parametersOf, type Variant, variantsOf } from "./parameters.ts";
import { placeRoutes } from "./paths.ts";
import { problemFormOf, type ResponseObject, responsesOf } from "./responses.ts";
import type { Roles } from "./roles.ts";
import { schemaOf } from "./schema.ts";
import { SecuritySchemes } from "./security.ts";
import { stringify } from "./stringify.ts";
import { type Use, usesWithin } from "./uses.ts";

/** An OpenAPI Operation Object. */
export type Operation = LiveExtensions & {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: string[];
  deprecated?: boolean;
  servers?: { url: string }[];
  security?: Security;
  parameters?: Parameter[];
  "x-parameter-variants"?: Variant[];
  /** @internal In the command's copy only: each validator's whole query, which says whether it rejects unknown names. */
  "x-query-schemas"?: JsonSchema[];
  requestBody?: RequestBody;
  responses: Record<string, ResponseObject>;
};

/** An OpenAPI 3.1 document, as plain JSON data that is yours to change. */
export type OpenApiDocument = {
  openapi: string;
  info: { title: string; version: string; [field: string]: unknown };
  /** By path, then by method in lower case. */
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; [field: string]: unknown };
  [field: string]: unknown;
};

/** Any mux, whatever its middleware add. */
export type Routes = Pick<ServeMux, "routes">;

const nameOf = ({ method, host, path }: RouteInfo) => `${method} ${host ?? ""}${path}`;

const unlessEmpty = <T>(list: readonly T[]) => (list.length ? [...list] : undefined);

/** Makes each id unique. One `describe` may well cover several operations, in a mux that is mounted twice say. */
function operationIds(routes: readonly RouteInfo[]): (string | undefined)[] {
  const taken = new Set(routes.map((route) => optionOf(route, "operationId")));
  const firsts = new Map<string, RouteInfo>();
  return routes.map((route) => {
    const id = optionOf(route, "operationId");
    if (id === undefined) return undefined;
    const first = firsts.get(id);
    if (!first) {
      firsts.set(id, route);
      return id;
    }
    if (giverOf(first, "operationId") !== giverOf(route, "operationId")) {
      const message = `${nameOf(first)} and ${nameOf(route)} both have the operationId "${id}". Rename one.`;
      throw new SetupError("duplicate_name", message);
    }
    let n = 2;
    while (taken.has(`${id}_${n}`)) n++;
    taken.add(`${id}_${n}`);
    return `${id}_${n}`;
  });
}

function claimEnums(uses: readonly Use[], components: Components): AnyEnum[] {
  const enums = new Set<AnyEnum>();
  for (const { spec, user } of uses) {
    // What stands within another library's schema has no use of its own.
    for (const source of spec.kind === "foreign" ? enumsOf(spec) : [ownEnumOf(spec) ?? []].flat()) {
      components.claim(source, user);
      enums.add(source);
    }
  }
  return [...enums];
}

/** The document as JSON text, the enums that it was made from, and the components of its named shapes. */
export function build(
  routes: readonly RouteInfo[],
  options: OpenApiOptions,
  roles?: Roles,
): { json: string; enums: AnyEnum[]; shapes: string[] } {
  const {
    servers,
    tags,
    security,
    host,
    forms = false,
    securitySchemes: _schemes,
    problem: _problem,
    ...info
  } = options;
  const components = new Components(roles);
  const placed = placeRoutes(routes, host && hostOf(host)).map((place) => ({
    ...place,
    declared: declaredBy(place.route),
  }));
  const problems = problemFormOf(options);
  const roots = placed.flatMap(({ route, declared }) => usesOf(declared, nameOf(route)));
  if (problems.spec) roots.push({ spec: problems.spec, view: "output", user: "the option problem" });
  const uses = usesWithin(roots);
  const enums = claimEnums(uses, components);
  claimShapes(uses, components);

  const documented = placed.map(({ route }) => route);
  const schemes = new SecuritySchemes(options, documented);
  schemes.check("openapi", security);
  const ids = operationIds(documented);
  const paths: OpenApiDocument["paths"] = {};
  for (const [i, { route, path, method, wildcards, hosts, declared }] of placed.entries()) {
    // The command's own copy, which has the roles, is not published, and needs no schemes.
    if (!roles) schemes.check(nameOf(route), optionOf(route, "security"));
    paths[path] ??= {};
    paths[path][method] = {
      operationId: ids[i],
      summary: optionOf(route, "summary"),
      description: optionOf(route, "description"),
      tags: unlessEmpty(declared.tags),
      deprecated: optionOf(route, "deprecated"),
      // A route knows no scheme, so its URL takes that of the document.
      servers: unlessEmpty(hosts.map((name) => ({ url: `//${name}` }))),
      security: schemes.of(route),
      parameters: unlessEmpty(parametersOf(declared, wildcards, components)),
      "x-parameter-variants": unlessEmpty(variantsOf(declared, wildcards, components)),
      requestBody: requestBodyOf(declared.inputs.body, forms, components),
      responses: responsesOf(declared, method, problems, components),
      ...liveExtensionsOf(declared, components),
      "x-query-schemas": roles && declared.inputs.query.map((spec) => schemaOf(spec, "input", components)),
    };
  }

  const schemas = Object.fromEntries(components.schemas);
  const document = {
    openapi: "3.1.0",
    info,
    servers,
    tags,
    security,
    paths,
    components: { schemas, securitySchemes: schemes.all },
  };
  return { json: stringify(document), enums, shapes: components.shapeNames };
}

/** The OpenAPI 3.1 document of a mux, from its routes, validators and enums as they are now. */
export function openapi(mux: Routes, options: OpenApiOptions): OpenApiDocument {
  checkArguments("openapi", mux, options);
  return JSON.parse(build(mux.routes(), options).json);
}
