import { defineEnum } from "enumux";
import { responds } from "enumux/middleware";
import { loggedMux } from "../support/http.ts";

export const SECRET = "s3cret";

export const Status = defineEnum("Status", { open: 1, closed: { id: 2, aliases: ["done"] } }, { acceptIds: true });
export const Kind = defineEnum("Kind", { note: { aliases: ["memo"] }, move: {} });

/** Asks a mux from `loggedMux` for a path. `mismatches` are the lines that `responds` has logged for it. */
export async function ask({ mux, lines }, path = "/", init = {}) {
  const earlier = lines.length;
  const response = await mux.fetch(path, init);
  const text = await response.text();
  const type = response.headers.get("content-type");
  const logged = lines.slice(earlier);
  return {
    status: response.status,
    headers: response.headers,
    type,
    text,
    json: text && /json/.test(type) ? JSON.parse(text) : undefined,
    mismatches: logged.filter((line) => line.mismatch),
    log: JSON.stringify(logged),
  };
}

/** The response of a handler behind some middleware. */
export function behind(middleware, handler) {
  const app = loggedMux();
  app.mux.with(...middleware).get("/", handler);
  return ask(app);
}

/** The response of a route that declares a shape for 200 and returns a value. */
export const responseOf = (shape, value, options) => behind([responds({ 200: shape }, options)], () => value);

export const setting = (status, value) => (c) => {
  c.status = status;
  return value;
};
