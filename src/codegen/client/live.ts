// Writes the client module's `events` and `messages`. A module has each only if a route declares such shapes.

import type { OpenApiDocument, Operation } from "../../openapi/index.ts";
import type { JsonSchema } from "../../schema/index.ts";
import { block, property, spell, union } from "./syntax.ts";
import type { Types } from "./types.ts";

/** An operation's schemas by name. A direction of a socket that has no shape has no schema. */
type Shapes = Readonly<Record<string, JsonSchema | undefined>>;

const EXPORTS: Readonly<Record<string, (operation: Operation) => Shapes | undefined>> = {
  events: (operation) => operation["x-events"],
  messages: ({ "x-messages": shapes }) => shapes && { receives: shapes.receives, sends: shapes.sends },
};

/** Each export that the document calls for, with its paths and the shapes of each path's operations. */
function liveRoutes({ paths }: OpenApiDocument) {
  return Object.entries(EXPORTS).flatMap(([name, shapesOf]) => {
    const routes = Object.entries(paths)
      .map(([path, operations]) => ({
        path,
        all: Object.values(operations)
          .map(shapesOf)
          .filter((shapes) => shapes !== undefined),
      }))
      .filter(({ all }) => all.length);
    return routes.length ? { name, routes } : [];
  });
}

/** If several methods of a path have an event of one name, its type is the union of theirs. */
function pathType(all: readonly Shapes[], types: Types): string {
  const members = Array.from(new Set(all.flatMap(Object.keys)), (name) => {
    const schemas = all.filter((shapes) => Object.hasOwn(shapes, name)).map((shapes) => shapes[name]);
    return property(name, spell(union(schemas.map((schema) => types.of(schema)))), { about: schemas[0] });
  });
  return block(members);
}

export const liveExportsOf = (document: OpenApiDocument): string[] => liveRoutes(document).map(({ name }) => name);

export const liveDeclarations = (document: OpenApiDocument, types: Types): string[] =>
  liveRoutes(document).map(({ name, routes }) => {
    const members = routes.map(({ path, all }) => property(path, pathType(all, types)));
    return `export interface ${name} ${block(members)}`;
  });
