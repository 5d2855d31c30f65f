import { describe, expect, test } from "vitest";
import { expectTypes, typecheck } from "../../support/typecheck.ts";

const HEAD = `
  import { type Context, defineEnum, type Handler, HttpError, type Middleware, type Router, ServeMux } from "enumux";
  import { boolean, dateTime, integer, string, variants } from "enumux/fields";
  import { responds, validate } from "enumux/middleware";
  const Status = defineEnum("Status", ["open", "in_progress", "closed"]);
  const Priority = defineEnum("Priority", ["low", "normal", "high", "urgent"]);
  const ticket = {
    id: integer(), title: string(), body: string().optional(), status: Status, priority: Priority,
    assignee: string().nullable(), pinned: boolean(), created: dateTime(),
  };
  declare const guard: Middleware<{ user: { id: number; name: string } }>;
  const api = new ServeMux().with(validate({ params: { id: integer() }, query: { status: Status, priority: Priority } }), guard);
  const one = api.with(responds({ 200: ticket, 404: "No such ticket" }));
  const list = api.with(responds({ 200: [ticket], 404: "No such project" }));
  const page = api.with(responds({ 200: { items: [ticket], next: string().nullable() } }));
  const either = api.with(responds({ 200: ticket, 202: "Queued", 409: { id: integer(), holder: string() } }));
  interface Row {
    id: number; title: string; body: string; status: "open" | "in_progress" | "closed";
    priority: "low" | "normal" | "high" | "urgent"; assignee: string | null; pinned: boolean; created: Date;
  }
  declare const row: Row;
  declare const draft: { [Key in Exclude<keyof Row, "id">]: Row[Key] };
`;

const LITERAL = `{ title: "Jam", status: c.input.query.status, priority: "low", assignee: c.user.name, pinned: false, created: new Date() }`;

/** Each way to write a handler that returns a value. */
const handlers = (value) =>
  [
    `(${value})`,
    `c.path ? new HttpError(404) : ${value}`,
    `{ return ${value}; }`,
    `{ if (c.path) return new HttpError(404); return ${value}; }`,
  ].flatMap((body) => [`(c) => ${body}`, `async (c) => ${body}`]);

const routes = (router, value) => handlers(value).map((handler) => `${router}.get("/tickets/{id}", ${handler});`);

describe.each(["5", "7"])("TypeScript %s", (compiler) => {
  /** The message for each line, all of which must be wrong. */
  async function messagesFor(lines) {
    const { output } = await typecheck(HEAD + lines.join("\n"), { compiler });
    const messages = output.split(/^(?=\S)/m);
    expect(messages, output).toHaveLength(lines.length);
    return messages;
  }

  test("names a missing field in under 1,000 characters", async () => {
    const methods = ["head", "post", "put", "patch", "delete", "options", "trace", "query", "connect", "all"];
    const messages = await messagesFor([
      ...[LITERAL, "draft"].flatMap((value) => [
        ...routes("one", value),
        ...routes("list", `[${value}]`),
        ...routes("page", `{ items: [${value}], next: null }`),
        ...routes("either", value),
      ]),
      ...methods.map((method) => `one.${method}("/", async () => { return draft; });`),
      `one.method("PURGE", "/", async () => { return draft; });`,
      `one.get("/", async (c) => { if (c.path) return row; if (c.user) return c.redirect("/"); return draft; });`,
      `list.get("/", async () => { return [draft] as readonly (typeof draft)[]; });`,
      `async function named() { return draft; } one.get("/", named);`,
    ]);
    for (const message of messages) {
      expect(message.match(/Property '\w+' is missing/)?.[0], message).toBe("Property 'id' is missing");
      expect(message).not.toContain("Property 'holder'");
      expect(message.length, message).toBeLessThan(1000);
    }
  });

  test("names each of several missing fields, and no optional one", async () => {
    const [message] = await messagesFor([
      `one.get("/", () => { const { id, title, body, ...rest } = row; return rest; });`,
    ]);
    expect(message).toContain("Property 'id' is missing");
    expect(message).toContain("Property 'title' is missing");
    expect(message).not.toContain("'body'");
  });

  test("suggests the right name for a wrong enum name", async () => {
    const wrong = `{ ...row, status: "clsoed" }`;
    const messages = await messagesFor([
      ...routes("one", wrong),
      ...routes("list", `[${wrong}]`),
      `either.get("/", () => (${wrong}));`,
    ]);
    for (const message of messages) expect(message).toContain(`Did you mean '"closed"'?`);
  });

  test("reports a wrong type in a recursive shape as a wrong type", async () => {
    const [message] = await messagesFor([
      `import { z } from "zod";
      const tree = z.object({ id: z.number(), get kids() { return z.array(tree); } });
      interface Wrong { id: string; kids: Wrong[] }
      declare const wrong: Wrong;
      api.with(responds({ 200: tree })).get("/", () => wrong);`,
    ]);
    expect(message).toContain("Type 'string' is not assignable to type 'number'");
  });
});

test("right handlers compile, in generic code too", () =>
  expectTypes(
    `${HEAD}
    ${routes("one", LITERAL.replace("{", "{ id: 1,")).join("\n")}
    export function values<T extends Row, U extends Row & { secret: string }, E extends HttpError>(
      value: T, wide: Omit<U, "secret">, frozen: Readonly<T>, error: E, load: () => Promise<T | E>,
    ) {
      ${["value", "wide", "frozen", "error", "{ ...value, more: 1 }"].flatMap((value) => routes("one", value)).join("\n")}
      ${routes("list", "[value, wide]").join("\n")}
      ${routes("page", "{ items: [value], next: null }").join("\n")}
      one.get("/", load).get("/", async () => await load());
      // @ts-expect-error
      list.get("/", () => value);
    }
    export function anything<T, P extends string, H extends Handler, R extends () => Row>(value: T, path: P, plain: H, typed: R) {
      api.get(path, () => value).get(path, async () => value).get(path, plain);
      one.get(path, typed).get(path, () => row);
      // @ts-expect-error
      one.get("/", () => value);
    }
    export function routers<Has extends { user: { id: number } }, Replies>(router: Router<Has, Replies>) {
      router.get("/", () => new HttpError(404)).get("/", async (c) => new Response(String(c.user.id)));
      router.with(responds({ 201: ticket })).get("/", () => row);
    }
    export function shapes<Shape extends typeof ticket>(shape: Shape) {
      api.with(responds({ 200: shape })).get("/", () => new HttpError(404)).get("/", () => JSON.parse(""));
    }

    one.get<"/{id}">("/{id}", () => row).get<"/{id}", []>("/{id}", (c) => ({ ...row, title: c.params.id }));
    // @ts-expect-error
    one.get<"/">("/", () => draft);
    declare function query<T extends object>(): Promise<T>;
    declare function overloaded(c: Context): Row;
    declare function overloaded(): typeof draft;
    declare function timed<C, R>(handler: (c: C) => R): (c: C) => R;
    one.get("/", query).get("/", () => query()).get("/", overloaded);
    one.get("/", timed((c) => ({ ...row, title: c.user.name })));
    const Kind = defineEnum("Kind", ["note", "move"]);
    api
      .with(responds({ 200: variants("kind", Kind, { note: { text: string() }, move: { to: Status } }) }))
      .get("/", (c) => (c.path ? { kind: "note", text: "" } : { kind: "move", to: "open" }));

    export const forward: typeof one.get = (...route) => one.get(...route);
    export const callNow: typeof one.get = (pattern, handler, ...more) => {
      handler(JSON.parse(""));
      return one.post(pattern, handler, ...more);
    };
    export class Forwarding extends ServeMux {
      override get(...route: Parameters<ServeMux["get"]>) { return super.get(...route); }
    }
    export class Plain extends ServeMux {
      override get(pattern: string, handler: Handler<any>, ..._: unknown[]) { return super.get(pattern, handler); }
    }
    declare const mux: ServeMux;
    export class Generic extends ServeMux {
      override get<P extends string, More extends unknown[] = []>(...route: Parameters<typeof mux.get<P, More>>) {
        return super.get<P, More>(...route);
      }
    }
  `,
    { compilerOptions: { declaration: true } },
  ));
