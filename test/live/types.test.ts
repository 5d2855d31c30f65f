import { expect, test } from "vitest";
import { expectTypes, typecheck } from "../support/typecheck.ts";

const HEAD = `
  import { type Context, defineEnum, HttpError, type Middleware, ServeMux } from "enumux";
  import { dateTime, integer, object, string, variants } from "enumux/fields";
  import type { FieldError } from "enumux/middleware";
  import { type ServerEvent, type SseOptions, sse } from "enumux/sse";
  import { type Messages, type WebSocketOptions, websocket } from "enumux/websocket";
  const Status = defineEnum("Status", { open: 1, closed: 2 });
  const Ticket = object({ id: integer(), status: Status, at: dateTime().optional() });
  declare const row: { id: number; status: "open" | "closed"; passwordHash: string };
  declare const auth: Middleware<{ user: number }>;
  const api = new ServeMux().with(auth);
`;

test("an event is typed by its name", () =>
  expectTypes(`${HEAD}
    const events = { changed: Ticket, removed: { id: integer() }, message: string(), refresh: string().optional() };
    api.get("/{id}", sse(async function* (c) {
      assertType<Equal<[typeof c.user, typeof c.params.id], [number, string]>>();
      yield { retry: 100 };
      yield { event: "changed", id: 1, data: row };
      yield { event: "changed", data: { id: c.user, status: "open", at: new Date() } };
      yield { event: "removed", data: { id: 1 } };
      yield { event: "refresh" };
      yield { data: "text" };
      yield { event: "message", data: "text" };
    }, { events, heartbeat: 0 }));
    sse(async function* () { yield { event: "changed", data: { id: 1, status: "open" } }; }, { events: { changed: Ticket } });
    sse(function* () { yield { event: "all", data: [{ status: "open" }] }; }, { events: { all: [{ status: Status }] } });
    sse(() => [{ event: "changed", data: row }], { events });
    sse(async (c) => (c.path ? [{ event: "removed", data: row }] : new HttpError(404)), { events });
    async function* changes(c: Context<{}> & { user: number }) { yield { event: "changed" as const, id: c.user, data: row }; }
    api.get("/", sse(changes, { events }));
    // @ts-expect-error
    new ServeMux().get("/", sse(changes, { events }));
    // @ts-expect-error
    sse(async function* () { yield { event: "chagned", data: row }; }, { events });
    // @ts-expect-error
    sse(async function* (c) { yield { event: "changed", data: { id: 1, status: "opne" } }; }, { events });
    // @ts-expect-error
    sse(async function* (c) { yield { event: "changed", data: { id: 1 } }; }, { events });
    // @ts-expect-error
    sse(async function* (c) { yield { event: "changed" }; }, { events });
    // @ts-expect-error
    sse(async function* (c) { yield { data: row }; }, { events });
    // @ts-expect-error
    sse(async function* (c) { yield { data: row }; }, { events: { changed: Ticket } });
    // @ts-expect-error
    sse(() => [], { events: Ticket });

    declare const options: SseOptions;
    declare const any: ServerEvent[];
    sse(() => any, options);
    sse((c) => (c.path ? any : c.method ? [{ data: 1 }] : new Set([{ event: "a" }])));
    sse<Context>(() => any, { heartbeat: 1 });
  `));

test("messages are typed by receives and sends", () =>
  expectTypes(`${HEAD}
    import { z } from "zod";
    const Kind = defineEnum("Kind", ["say", "move"]);
    const receives = variants("kind", Kind, { say: { text: string() }, move: { to: Status.default("open") } });
    const members = new Set<Messages<unknown, typeof row>>();
    api.get("/{id}", websocket((socket, c, messages) => {
      assertType<Equal<[typeof c.user, typeof c.params.id], [number, string]>>();
      members.add(messages);
      messages.on((message) => {
        if (message.kind === "move") assertType<Equal<typeof message.to, "open" | "closed">>();
        // @ts-expect-error
        message.text;
      });
      messages.send(row);
      messages.send({ id: 1, status: "open", at: new Date() });
      // @ts-expect-error
      messages.send({ id: 1, status: "opne" });
      // @ts-expect-error
      messages.send({ id: 1 });
    }, {
      receives,
      sends: Ticket,
      onInvalid(errors, messages) {
        assertType<Equal<typeof errors, readonly FieldError[]>>();
        messages.send(row);
        // @ts-expect-error
        messages.send(errors);
      },
    }));
    websocket((socket, c, messages) => messages.on((message) => {
      assertType<Equal<typeof message, { at: Date; sizes: number[] }>>();
      messages.send(new Date());
    }), { receives: { at: dateTime(), sizes: [z.string().transform(Number)] } });
    websocket((socket, c, messages) => assertType<Equal<typeof messages, Messages>>());

    declare const options: WebSocketOptions;
    websocket((socket) => socket.close(), options);
    websocket<Context>((socket, c) => socket.send(c.path), { heartbeat: 1 });
  `));

test.each(["5", "7"])("TypeScript %s names the field that a message lacks, briefly", async (compiler) => {
  const source = `${HEAD} websocket((socket, c, messages) => messages.send({ id: 1 }), { sends: Ticket });`;
  const { output } = await typecheck(source, { compiler });
  expect(output).toContain("Property 'status' is missing");
  expect(output.length).toBeLessThan(1000);
});
