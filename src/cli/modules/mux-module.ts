// Finds the mux that a command is about, and the options of its document.

import { fail, locate, show, showAll, type Warn } from "../../codegen/index.ts";
import type { Contract, OpenApiDocument, OpenApiOptions, Page, Routes } from "../../openapi/index.ts";
import { findExport, findMuxes } from "./discover.ts";
import { loadModule } from "./load.ts";

/** What the help says of the operand of a command that reads a mux. */
export const MUX_MODULE = "MODULE is a JavaScript or TypeScript file that exports a ServeMux. It is run.";

export const MUX_FLAG = { mux: { value: "NAME", help: "the export to use, if there are several muxes" } } as const;

const OPTIONS_EXPORT = "openapiOptions";

/** Constant, so that `--check` does not fail over something outside the module. */
const NO_OPTIONS: OpenApiOptions = { title: "API", version: "0.0.0" };

type Exported = { readonly name: string; readonly mux: Routes };

/** Whether every route of `inner` is in `outer` as well, as it is after a mount. */
function contains(outer: Routes, inner: Routes): boolean {
  const routes = outer.routes();
  return inner
    .routes()
    .every(({ method, path, declared }) =>
      routes.some(
        (route) =>
          route.method === method &&
          (path === "/" || route.path.endsWith(path)) &&
          declared.every((entry) => route.declared.includes(entry)),
      ),
    );
}

/** The mux that a docs page is about, or else the one that the others are mounted in. */
function choose(all: readonly Exported[], pages: readonly Page[], file: string, warn: Warn): Routes {
  const documented = all.filter(({ mux }) => pages.some((page) => page.mux === mux));
  const candidates = documented.length ? documented : all;
  const holds = (outer: Exported) => (inner: Exported) => outer === inner || contains(outer.mux, inner.mux);
  const chosen = candidates.find((outer) => candidates.every(holds(outer)));
  const names = showAll(all.map(({ name }) => name));
  if (!chosen) fail("invalid_module", `The module exports several muxes: ${names}. Name one with --mux.`, { file });
  if (!all.every(holds(chosen))) {
    warn(
      locate(`Of the muxes ${names}, ${show(chosen.name)} is used, since it has docs(). --mux names another.`, {
        file,
      }),
    );
  }
  return chosen.mux;
}

function optionsOf(mux: Routes, pages: readonly Page[], mounted: readonly Page[]): OpenApiOptions {
  const own = pages.filter((page) => page.mux === mux);
  const page = own.find(({ options }) => options.host === undefined) ?? own[0];
  if (page) return page.options;
  if (!mounted[0]) return NO_OPTIONS;
  // These pages are about a part of the mux, so their servers and their security do not hold for all of it.
  const { servers: _, security: __, host: ___, ...shared } = mounted[0].options;
  const schemes = mounted.flatMap(({ options }) => Object.entries(options.securitySchemes ?? {}));
  return { ...shared, securitySchemes: schemes.length ? Object.fromEntries(schemes) : undefined };
}

async function loadMux(file: string, name: string | undefined, warn: Warn) {
  const exports = await loadModule(file);
  const all = findMuxes(exports, file);
  // Only these commands need the server's half of enumux.
  const library = await import("../../openapi/index.ts");
  const pages = all.flatMap(({ mux }) => library.pagesIn(mux));
  const mux =
    name === undefined
      ? choose(all, pages, file, warn)
      : all.find((entry) => entry.name === name || entry.mux === findExport(exports, name))?.mux;
  if (!mux) {
    const names = showAll(all.map((entry) => entry.name));
    fail("invalid_module", `The module exports no mux named ${show(`${name}`)}. It has ${names}.`, { file });
  }
  // The library checks these like any other options.
  const exported = findExport(exports, OPTIONS_EXPORT) as OpenApiOptions | undefined;
  return { library, mux, options: exported ?? optionsOf(mux, pages, library.pagesIn(mux)) };
}

/** Reports a mistake in the module's routes or options as the command reports any other. */
function describing<T>(file: string, options: OpenApiOptions, make: () => T): T {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof Error && error.name === "SetupError")) throw error;
    const lacksOptions = options === NO_OPTIONS && Reflect.get(error, "code") === "invalid_option";
    const advice = lacksOptions ? ` Mount docs(), or export the document's options as ${OPTIONS_EXPORT}.` : "";
    return fail("invalid_module", error.message + advice, { file });
  }
}

export async function loadDocument(file: string, name: string | undefined, warn: Warn): Promise<OpenApiDocument> {
  const { library, mux, options } = await loadMux(file, name, warn);
  return describing(file, options, () => library.openapi(mux, options));
}

export async function loadContract(file: string, name: string | undefined, warn: Warn): Promise<Contract> {
  const { library, mux, options } = await loadMux(file, name, warn);
  return describing(file, options, () => library.contractOf(mux, options));
}
