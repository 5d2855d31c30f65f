import { defineEnum, defineFlags, ServeMux } from "enumux";
import { validate } from "enumux/middleware";

export const Status = defineEnum(
  "Status",
  { open: 1, held: { id: 2, name: "on, hold", deprecated: true }, closed: { id: 3, aliases: ["done"] } },
  { ignoreCase: true },
);
export const Kind = defineEnum("Kind", { note: { aliases: ["memo"] }, move: {} }, { ignoreCase: true });
export const Perm = defineFlags("Perm", { read: 1, write: { id: 2, aliases: ["edit"] } });

export const post = (body, type = "application/json") => ({
  method: "POST",
  headers: { "content-type": type },
  body: typeof body === "string" && type !== "application/json" ? body : JSON.stringify(body),
});

/** What a route with this declaration reads from a request: its input, or its validation errors. */
export async function read(declaration, path, init) {
  const mux = new ServeMux();
  mux.with(validate(declaration)).all("/", (c) => c.input);
  return (await mux.fetch(path, init)).json();
}
