import { fail } from "../../codegen/index.ts";
import type { Routes } from "../../openapi/index.ts";
import type { AnyEnum } from "../../schema/index.ts";

// A module's values are known by their shape, because it may use another copy of enumux than the command does.

/** Enough for an object of enums, inside `module.exports`, inside the `default` that Node wraps it in. */
const MAX_DEPTH = 4;

/** A module's other exports may throw when touched: a lazy connection, a strict proxy over the environment. */
function peek(holder: object, name: PropertyKey): unknown {
  try {
    return Reflect.get(holder, name);
  } catch {
    return undefined;
  }
}

const hasMethods = (value: object, ...names: PropertyKey[]) =>
  names.every((name) => typeof peek(value, name) === "function");

const isEnum = (value: object): value is AnyEnum =>
  hasMethods(value, "idOf", "nameOf") && Array.isArray((value as AnyEnum).members);
const isRegistry = (value: object): value is Iterable<AnyEnum> =>
  hasMethods(value, "snapshot", "register", Symbol.iterator);
const isMux = (value: object): value is Routes => hasMethods(value, "routes", "match", "mount");

/** Every exported object with its name, and those inside exported arrays and plain objects. Each is listed once. */
function exportedObjects(exports: object): Map<object, string> {
  const found = new Map<object, string>();
  let level = [exports];
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const entries = level.flatMap((holder) => Object.keys(holder).map((name) => [name, peek(holder, name)] as const));
    level = [];
    for (const [name, value] of entries) {
      if (typeof value !== "object" || !value || found.has(value)) continue;
      found.set(value, name);
      if ([null, Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value))) level.push(value);
    }
  }
  return found;
}

export function findEnums(exports: object, file: string): AnyEnum[] {
  const enums = [...exportedObjects(exports).keys()].flatMap((value) =>
    isEnum(value) ? [value] : isRegistry(value) ? [...value] : [],
  );
  if (enums.length) return enums;
  const advice = "Export what defineEnum returns, or an EnumRegistry. For a TypeScript enum, run `generate` first.";
  return fail("invalid_module", `The module exports no enums. ${advice}`, { file });
}

/** Each exported mux, with the name of its export. */
export function findMuxes(exports: object, file: string): { name: string; mux: Routes }[] {
  const muxes = [...exportedObjects(exports)].flatMap(([mux, name]) => (isMux(mux) ? [{ name, mux }] : []));
  if (muxes.length) return muxes;
  const advice = "If a function builds it, write a module that calls that function and exports the mux.";
  return fail("invalid_module", `The module exports no ServeMux. ${advice}`, { file });
}

/** The export of this name, which in CommonJS stands inside `default`. */
export function findExport(exports: object, name: string): unknown {
  return peek(exports, name) ?? peek(Object(peek(exports, "default")), name);
}
