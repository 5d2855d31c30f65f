import { type RouteInfo, type ServeMux, SetupError } from "../http/index.ts";
import { hostOf } from "../routing/index.ts";
import { type AnyEnum, enumsOf, type JsonSchema } from "../schema/index.ts";
import { type RequestBody, requestBodyOf } from "./body.ts";
import { Components } from "./components.ts";
import { declaredBy, declaredEnums, giverOf, optionOf } from "./declared.ts";
import { checkArguments, checkSchemes, type OpenApiOptions, type Security } from "./options.ts";
import { type Parameter, parametersOf, type Variant, variantsOf } from "./parameters.ts";
import { placeRoutes } from "./paths.ts";
import { problemFormOf, type ResponseObject, responsesOf } from "./responses.ts";
import type { Roles } from "./roles.ts";
import { stringify } from "./stringify.ts";

/** An OpenAPI Operation Object. */
export type Operation = {
  operationId?: string;
  summary?: string;
  description?: string;
  tags?: string[];
  deprecated?: boolean;
  servers?: { url: string }[];
  security?: Security;
  parameters?: Parameter[];
  "x-parameter-variants"?: Variant[];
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

/** The document as JSON text, and the enums that it was made from. */
export function build(
  routes: readonly RouteInfo[],
  options: OpenApiOptions,
  roles?: Roles,
): { json: string; enums: AnyEnum[] } {
  const { servers, tags, security, securitySchemes, host, problem: _, ...info } = options;
  const components = new Components(roles);
  const enums = new Set<AnyEnum>();
  const claim = (sources: readonly AnyEnum[], user: string) => {
    for (const source of sources) {
      components.claim(source, user);
      enums.add(source);
    }
  };
  const placed = placeRoutes(routes, host && hostOf(host)).map((place) => {
    const declared = declaredBy(place.route);
    claim(declaredEnums(declared), nameOf(place.route));
    return { ...place, declared };
  });
  const problems = problemFormOf(options);
  if (problems.spec) claim(enumsOf(problems.spec), "the option problem");

  const ids = operationIds(placed.map(({ route }) => route));
  const paths: OpenApiDocument["paths"] = {};
  for (const [i, { route, path, method, wildcards, hosts, declared }] of placed.entries()) {
    // The command's own copy, which has the roles, is not published, and needs no schemes.
    if (!roles) checkSchemes(nameOf(route), optionOf(route, "security"), options);
    paths[path] ??= {};
    paths[path][method] = {
      operationId: ids[i],
      summary: optionOf(route, "summary"),
      description: optionOf(route, "description"),
      tags: unlessEmpty(declared.tags),
      deprecated: optionOf(route, "deprecated"),
      // A route knows no scheme, so its URL takes that of the document.
      servers: unlessEmpty(hosts.map((name) => ({ url: `//${name}` }))),
      security: optionOf(route, "security"),
      parameters: unlessEmpty(parametersOf(declared, wildcards, components)),
      "x-parameter-variants": unlessEmpty(variantsOf(declared, wildcards, components)),
      requestBody: requestBodyOf(declared.inputs.body, components),
      responses: responsesOf(declared, method, problems, components),
    };
  }

  const schemas = Object.fromEntries(components.schemas);
  const document = { openapi: "3.1.0", info, servers, tags, security, paths, components: { schemas, securitySchemes } };
  return { json: stringify(document), enums: [...enums] };
}

/** The OpenAPI 3.1 document of a mux, from its routes, validators and enums as they are now. */
export function openapi(mux: Routes, options: OpenApiOptions): OpenApiDocument {
  checkArguments("openapi", mux, options);
  return JSON.parse(build(mux.routes(), options).json);
}
