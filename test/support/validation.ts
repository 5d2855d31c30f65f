import { validate } from "enumux/middleware";
import { loggedMux, start } from "./http.ts";

export const FORM = { "content-type": "application/x-www-form-urlencoded" };

/** Serves one route that answers with its `c.input`. */
export const validating = (options, pattern = "/") =>
  start(
    loggedMux()
      .mux.use(validate(options))
      .all(pattern, (c) => c.input),
  );

/** A field's value, or `!` and the codes of the refusal. */
export const outcome = ({ status, json }, section, name = "s") =>
  status === 200 ? json[section][name] : `!${json.errors.map((error) => error.code)}`;
