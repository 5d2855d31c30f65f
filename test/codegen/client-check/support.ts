import { ServeMux } from "enumux";
import { responds, validate } from "enumux/middleware";
import { describe, openapi } from "enumux/openapi";
import { checkContract } from "../../../src/codegen/index.ts";
import { contractOf } from "../../../src/openapi/index.ts";

export const INFO = { title: "T", version: "1" };

/** What `enumux check --clients` reports, without the second that it takes to start the command. */
export function check(document, mux, options = {}) {
  const text = typeof document === "string" ? document : JSON.stringify(document);
  const { breaking, warnings } = checkContract(contractOf(mux, { ...INFO, ...options }), text, { file: "old.json" });
  return [...breaking, ...warnings].map(({ code, message }) => `${code}: ${message}`);
}

/** A service whose route `POST /a` is declared by validate's options, `responses`, `security`, `use`, `path` and `handler`. */
export function serviceOf({
  responses,
  security,
  use = [],
  path = "",
  method = "post",
  handler = () => {},
  ...inputs
}) {
  const mux = new ServeMux().get("/health", () => "ok");
  const declared = [validate(inputs), ...(responses ? [responds(responses)] : []), describe({ security })];
  mux.with(...use, ...declared)[method](`/a${path}`, handler);
  return mux;
}

/** The lines for a change to that route, without its name. */
export function linesFor(before, after, options = {}) {
  const lines = check(openapi(serviceOf(before), { ...INFO, ...options }), serviceOf(after), options);
  return lines.map((line) => line.replace(/ (POST|GET) \/a(\/\{\w+\})*[,:]/, ""));
}
