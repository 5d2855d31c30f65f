import { loggedMux, start } from "../../support/http.ts";

/** What a client gets from a handler, and what is logged. */
export async function responseFrom(handler, options, request) {
  const { mux, accessLines, lines } = loggedMux(options);
  const result = await (await start(mux.all("/", handler)))("/", request);
  const [line] = await accessLines();
  return { ...result, line, lines };
}
