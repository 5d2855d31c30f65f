import { ascending, clientModule } from "../../codegen/index.ts";
import type { Routes } from "../../openapi/index.ts";
import { findMuxes } from "../modules/discover.ts";
import { loadModule } from "../modules/load.ts";
import { loadContract, loadDocument, MUX_FLAG, MUX_MODULE } from "../modules/mux-module.ts";
import { columns, command } from "./command.ts";
import { deliver, OUTPUT_FLAGS } from "./output.ts";

function routeTable(mux: Routes): string {
  const rows = mux.routes().map(({ method, host = "", path }) => [method, host + path] as const);
  return columns(rows.sort((a, b) => ascending(a[1], b[1]) || ascending(a[0], b[0]))) || "No routes.\n";
}

const routesCommand = command({
  operand: "MODULE",
  summary: "Print the route table of an exported mux",
  details: MUX_MODULE,
  flags: {},
  examples: ["routes src/app.ts"],
  async run(module) {
    const muxes = findMuxes(await loadModule(module), module);
    return muxes.map(({ name, mux }) => (muxes.length > 1 ? `${name}:\n` : "") + routeTable(mux)).join("\n");
  },
});

const openapiCommand = command({
  operand: "MODULE",
  summary: "Write the OpenAPI document of an exported mux",
  details: `${MUX_MODULE}\nThe options are those of its mounted docs(), or an export named openapiOptions.`,
  flags: { ...OUTPUT_FLAGS, ...MUX_FLAG },
  examples: ["openapi src/app.ts --out openapi.json", "openapi src/app.ts --out openapi.json --check"],
  run: (module, values, warn) =>
    deliver(module, values, async () => `${JSON.stringify(await loadDocument(module, values.mux, warn), null, 2)}\n`),
});

const clientCommand = command({
  operand: "MODULE",
  summary: "Write a mux's types and enums for a TypeScript client",
  details: `${MUX_MODULE}\nThe result imports nothing. It exports \`paths\`, for openapi-fetch, each enum and named shape,\nand the types of events and messages.`,
  flags: { ...OUTPUT_FLAGS, ...MUX_FLAG },
  examples: ["client src/app.ts --out web/api.ts", "client src/app.ts --out web/api.ts --check"],
  run: (module, values, warn) =>
    deliver(module, values, async () => clientModule(await loadContract(module, values.mux, warn), warn)),
});

export const muxCommands = { routes: routesCommand, openapi: openapiCommand, client: clientCommand };
