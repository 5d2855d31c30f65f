import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpError } from "enumux";
import { dateTime, file, integer, lazy, object, string, variants } from "enumux/fields";
import { currentLogger, logging, validate } from "enumux/middleware";
import { websocket } from "enumux/websocket";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { Kind, SECRET, Status } from "../response-filter/support.ts";
import { capture, gate, loggedMux, start, thrownBy, waitFor } from "../support/http.ts";
import { dial, frame, handshake } from "./support.ts";

/** Serves a handler that is given only `messages`, with the socket second. */
async function site(handler, options) {
  const log = loggedMux();
  const route = websocket((socket, _c, messages) => handler(messages, socket), options);
  const { port, open } = await start(log.mux.get("/", route));
  return { ...log, port, open, client: await dial(port) };
}

const relay = (messages) => messages.on(messages.send);
const tellErrors = (errors, messages) => messages.send(errors);
const parsed = async (client, count) => (await client.received(count)).map((text) => JSON.parse(text));

/** The code and the reason with which a message closes the socket. */
async function closedBy({ socket }, message) {
  socket.send(message);
  const [code, reason] = await once(socket, "close");
  return [code, `${reason}`];
}

const receives = variants("kind", Kind, { note: { text: string({ max: 5 }) }, move: { to: Status.default("open") } });

describe("a valid message", () => {
  test("reaches each listener in its canonical form", async () => {
    const heard = [];
    const listen = (messages) => {
      for (const name of ["a", "b"]) messages.on((message) => heard.push([name, message]));
    };
    const { client } = await site(listen, { receives });
    client.socket.send('{"kind":"memo","text":"Grüße","admin":true}');
    client.socket.send('{"kind":"move"}');
    await waitFor(() => heard.length === 4);
    const [note, move] = [
      { kind: "note", text: "Grüße" },
      { kind: "move", to: "open" },
    ];
    expect(heard).toEqual([
      ["a", note],
      ["b", note],
      ["a", move],
      ["b", move],
    ]);
  });

  test.each(["nodebuffer", "arraybuffer", "fragments", "blob"])("may be binary, under binaryType %s", async (type) => {
    const { client } = await site((messages, socket) => Object.assign(socket, { binaryType: type }) && relay(messages));
    client.socket.send(Buffer.from('\uFEFF"Grüße"'));
    client.socket.send("null");
    expect(await client.received(2)).toEqual(['"Grüße"', "null"]);
  });

  test("waits for a handler that listens late", async () => {
    const client = (await site((messages) => sleep(10).then(() => relay(messages)), { receives: Status })).open();
    client.write(handshake() + frame('"done"') + frame("1"));
    await client.until('"open"');
    expect(client.received).toMatch(/"closed".."open"$/s);
  });

  test.each([undefined, z.looseObject({ a: z.unknown() })])(
    "loses its __proto__ keys, under shape %#",
    async (shape) => {
      const { client } = await site(relay, { receives: shape });
      client.socket.send('{"a":{"\\u005f_proto__":{"admin":true}},"__proto__":{"admin":true}}');
      expect(await client.received()).toEqual(['{"a":{}}']);
    },
  );
});

describe("an invalid message", () => {
  test.each([
    ['{"kind":"move","to":"opne"}', /^\/to: .*Did you mean "open"/],
    ['{"kind":"note"}', /^\/text: Expected a string/],
    ["[]", /^Expected an object/],
    ["hello", /not valid JSON/],
    ["", /is empty/],
    [Buffer.from([0x22, 0xff, 0x22]), /UTF-8/i],
    ["[".repeat(200_000) + "]".repeat(200_000), /nested more than 128 levels/],
  ])("closes with 1008 and a reason, as a client error: %#", async (message, reason) => {
    const listener = vi.fn();
    const { client, lines, accessLines } = await site((messages) => messages.on(listener), { receives });
    expect(await closedBy(client, message)).toEqual([1008, expect.stringMatching(reason)]);
    await accessLines();
    expect(lines.map(({ level, err }) => [level, err])).toEqual([[40, undefined]]);
    expect(listener).not.toHaveBeenCalled();
  });

  test.each(["", "a", "aa", "aaa"])("has a long reason cut between characters, after %o", async (lead) => {
    const { client } = await site(relay, { receives: z.never(lead + "😀".repeat(100)) });
    const whole = Math.floor((123 - lead.length) / 4);
    expect(await closedBy(client, "1")).toEqual([1008, lead + "😀".repeat(whole)]);
  });

  test.each([
    ["a field", integer({ min: 1 })],
    ["an asynchronous schema", z.number().refine((n) => sleep(5, n > 0))],
  ])("stops the messages after it, under %s", async (_name, shape) => {
    const listener = vi.fn();
    const { open, accessLines } = await site((messages) => messages.on(listener), { receives: shape });
    const client = open();
    client.write(handshake() + frame("1") + frame("0") + frame("2"));
    await client.until("\x03\xf0");
    client.write(frame("3") + frame("", 8));
    await accessLines();
    expect(listener.mock.calls).toEqual([[1]]);
  });

  test("goes to onInvalid with the errors that validate gives, and the socket stays open", async () => {
    const body = { status: Status, items: [{ count: integer() }], password: z.string().max(2), token: Status };
    const bad = { status: "opne", items: [{ count: true }], password: SECRET, token: SECRET };
    const { mux, client } = await site(relay, { receives: body, onInvalid: tellErrors });
    mux.with(validate({ body })).post("/body", () => {});
    const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(bad) };
    const { errors } = await (await mux.fetch("/body", init)).json();
    const good = { status: "open", items: [], password: "", token: "open" };
    for (const text of [init.body, `{"password":${SECRET}}`, JSON.stringify(good)]) client.socket.send(text);
    const replies = await parsed(client, 3);
    expect(errors.map(({ pointer }) => pointer)).toEqual(["/status", "/items/0/count", "/password", "/token"]);
    expect(replies).toEqual([
      errors,
      [{ in: "body", name: "", pointer: "", code: "invalid_value", detail: expect.stringMatching(/not valid JSON/) }],
      good,
    ]);
    expect(JSON.stringify(replies)).not.toContain(SECRET);
  });

  test("repeats no credential in the reason", async () => {
    const { client } = await site(relay, { receives: { token: Status } });
    expect(await closedBy(client, `{"token":"${SECRET}"}`)).toEqual([1008, "/token: The value is not valid."]);
  });

  test("repeats no credential from within a recursive shape", async () => {
    const User = object({ token: Status, friends: lazy(() => User).list() }, { name: "User" });
    const { client } = await site(relay, { receives: [lazy(() => User)], onInvalid: tellErrors });
    client.socket.send(`[{"token":"${SECRET}","friends":[]}]`);
    const [text] = await client.received();
    expect(JSON.parse(text)).toMatchObject([{ pointer: "/0/token" }]);
    expect(text).not.toContain(SECRET);
  });

  test("has at most 20 errors", async () => {
    const { client } = await site(relay, { receives: [integer()], onInvalid: tellErrors });
    client.socket.send(JSON.stringify(Array(10_000).fill("x")));
    expect((await parsed(client))[0]).toHaveLength(20);
  });
});

describe("a throw closes the socket", () => {
  const broken = async () => Promise.reject(new Error("broken"));
  const brokenSchema = z
    .number()
    .refine(async () => true)
    .refine(() => {
      throw new Error("broken");
    });

  test.each([
    ["a listener", (messages) => messages.on(broken), {}],
    ["onInvalid", relay, { receives: string(), onInvalid: broken }],
    ["a schema", relay, { receives: brokenSchema }],
    ["a schema for what is sent", relay, { sends: brokenSchema }],
  ])("with 1011, in %s", async (_name, handler, options) => {
    const { client, accessLines } = await site(handler, options);
    expect(await closedBy(client, "1")).toEqual([1011, ""]);
    expect(await accessLines()).toMatchObject([{ err: { message: "broken" } }]);
  });

  test("with 1008 for an HttpError, and a message that was being checked is dropped", async () => {
    const [checking, checked] = [gate(), gate()];
    const listener = vi.fn(() => checking.then(() => Promise.reject(new HttpError(401))));
    const shape = z.number().refine(async (n) => n === 1 || checking.release() || checked);
    const { client, accessLines } = await site((messages) => messages.on(listener), { receives: shape });
    client.socket.send("1");
    expect(await closedBy(client, "2")).toEqual([1008, ""]);
    checked.release(true);
    await accessLines();
    await sleep(5);
    expect(listener.mock.calls).toEqual([[1]]);
  });

  test("if messages.on is given an event name, and the log says what to write", async () => {
    const { accessLines } = await site((messages) => messages.on("message", () => {}));
    expect((await accessLines())[0].err.message).toContain("no event name");
  });
});

describe("under an asynchronous schema", () => {
  const slow = z.number().refine((ms) => sleep(ms, true));

  test("messages arrive in order, before the close, and with the request's logger", async () => {
    const { logger, lines } = capture();
    const handler = (socket, _c, messages) => {
      messages.on((ms) => currentLogger().info({ ms }, "heard"));
      socket.on("close", () => currentLogger().info("closed"));
    };
    const { mux } = loggedMux();
    mux.with(logging({ logger, ambient: true })).get("/", websocket(handler, { receives: slow }));
    const client = (await start(mux)).open();
    client.write(handshake() + frame("20") + frame("0") + frame("5") + frame("", 8));
    await waitFor(() => lines.some(({ msg }) => msg === "closed"));
    expect(lines.filter(({ msg }) => msg !== "request").map(({ ms, msg }) => ms ?? msg)).toEqual([20, 0, 5, "closed"]);
  });

  test("the excess waits with the client, for longer than 10 s, and none is lost", async () => {
    const [listening, checked, opened] = [gate(), gate(), gate()];
    const handler = (messages, socket) => opened.release(socket) ?? listening.then(() => relay(messages));
    const { client } = await site(handler, { receives: z.string().refine(async () => checked) });
    const socket = await opened;
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => void vi.useRealTimers());
    const sent = Array.from({ length: 300 }, (_, i) => JSON.stringify(`${i}`.padEnd(1000)));
    for (const text of sent) client.socket.send(text);
    await waitFor(() => socket.isPaused);
    listening.release();
    await vi.advanceTimersByTimeAsync(20_000);
    expect(socket.isPaused).toBe(true);
    checked.release(true);
    expect(await client.received(sent.length)).toEqual(sent);
  });

  test("messages leave in order, and a handler can await them before it closes", async () => {
    const handler = async (messages, socket) => {
      for (const value of [{ ms: 20 }, {}, { ms: 0 }]) messages.send(value);
      await messages.send({ hash: SECRET });
      socket.close(1000);
    };
    const { client } = await site(handler, { sends: { ms: slow.optional() } });
    expect(await client.closed).toBe(1000);
    expect(await parsed(client)).toEqual([{ ms: 20 }, {}, { ms: 0 }, {}]);
  });

  test("what was sent before a mismatch still leaves", async () => {
    const handler = (messages) => [{ ms: 10 }, null, {}].map(messages.send);
    const { client } = await site(handler, { sends: { ms: slow.optional() } });
    expect(await client.closed).toBe(1011);
    expect(await parsed(client)).toEqual([{ ms: 10 }]);
  });
});

describe("messages.send", () => {
  const sends = { status: Status, at: dateTime() };

  test.each([
    [sends, { status: "done", at: new Date(0), hash: SECRET }, '{"status":"closed","at":"1970-01-01T00:00:00.000Z"}'],
    [string(), "text", '"text"'],
    [undefined, { any: 1 }, '{"any":1}'],
  ])("sends the JSON of what shape %# declares", async (shape, value, text) => {
    const { client } = await site((messages) => messages.send(value), { sends: shape });
    expect(await client.received()).toEqual([text]);
  });

  test("logs a mismatch, sends nothing more, and closes that socket without a throw", async () => {
    const opened = gate();
    const { client, lines, accessLines } = await site(opened.release, { sends });
    const heard = vi.fn();
    client.socket.on("message", heard);
    const messages = await opened;
    messages.send({ status: "open", at: { hash: SECRET } });
    messages.send({ status: "open", at: new Date() });
    expect(await client.closed).toBe(1011);
    await accessLines();
    expect(heard).not.toHaveBeenCalled();
    expect(lines).toMatchObject([
      { level: 50, mismatch: { route: "GET /", pointer: "/at" }, msg: expect.stringContaining("websocket({ sends })") },
      { level: 50, response: { status: 101 } },
    ]);
    expect(JSON.stringify(lines)).not.toContain(SECRET);
  });
});

describe("at set-up", () => {
  test("routes() gives the shapes as they were declared", () => {
    const sends = { id: integer() };
    const [declared] = loggedMux().mux.get("/", websocket(relay, { receives, sends })).routes()[0].declared.slice(-1);
    expect(declared.live).toBe("websocket");
    expect(declared.receives).toBe(receives);
    expect(declared.sends).toBe(sends);
  });

  test.each([
    [{ receives: { id: integer } }, "invalid_field", /receives\.id is the function/],
    [{ receives: null }, "invalid_field", /receives is null/],
    [{ receives: { photo: file() } }, "invalid_field", /receives cannot hold a file/],
    [{ sends: { photo: file() } }, "invalid_field", /sends\.photo is a file/],
    [{ onInvalid: "close" }, "invalid_option", /onInvalid must be a function/],
  ])("mistake %# throws", (options, code, message) => {
    expect(thrownBy(() => websocket(relay, options))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test("an enum inside a zod schema gets a warning", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await site(relay, { receives: z.object({ status: Status }) });
    expect(warn.mock.calls.map(([text]) => text)).toEqual([expect.stringContaining("websocket(): receives is a zod")]);
  });
});
