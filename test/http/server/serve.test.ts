import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect as connectTls } from "node:tls";
import { ServeMux, serve } from "enumux";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { gate, loggedMux, send, start, waitFor } from "../../support/http.ts";

const GET = (path) => `GET ${path} HTTP/1.1\r\nHost: x\r\n\r\n`;
const PATIENT = { shutdownTimeout: 600_000 };

describe("serve", () => {
  test("binds loopback, keeps idle connections 65 s, and keeps its timeouts on", async () => {
    const { serving } = await start(
      new ServeMux().get("/", () => "up"),
      { port: "0" },
    );
    expect(serving.server.address().address).toBe("127.0.0.1");
    expect(serving.server).toMatchObject({ keepAliveTimeout: 65_000, headersTimeout: 60_000, requestTimeout: 300_000 });
    expect(serving.url).toBe(`http://127.0.0.1:${serving.port}`);
    expect(await (await fetch(serving.url)).text()).toBe("up");
  });

  test("cuts a client that is too slow with its headers", async () => {
    const client = (await start(new ServeMux(), { headersTimeout: 40 })).open();
    client.write("GET / HTTP/1.1\r\nHost: x\r\n");
    expect(await client.closed).toContain("HTTP/1.1 408");
  });

  test("says that a port is in use", async () => {
    const { port } = await start(new ServeMux());
    const message = expect.stringContaining(`127.0.0.1:${port}: the port is already in use`);
    await expect(serve(new ServeMux(), { port })).rejects.toMatchObject({ code: "EADDRINUSE", message });
  });

  test.each([
    { port: Number.NaN },
    { port: 70_000 },
    { hostname: "x" },
    { signals: ["TERM"] },
    { shutdownTimeout: -1 },
  ])("rejects %j", async (options) => {
    await expect(serve(new ServeMux(), options)).rejects.toMatchObject({ code: "invalid_option" });
  });

  test.each([
    ["headers", "GET / HTTP/1.1\r\nHost: x\r\n"],
    ["body", "POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\nabc"],
  ])("gives up on a client that never finishes its %s", async (_, sent) => {
    const client = (
      await start(
        new ServeMux().post("/", (c) => c.readText()),
        { requestTimeout: 100 },
      )
    ).open();
    client.write(sent);
    expect(await client.closed).toContain("408");
  });

  test("serves TLS, and closes its connections too", async () => {
    // A shared key stands in for a certificate, which would have to be kept in the repository.
    const psk = Buffer.alloc(32, 1);
    const shared = { ciphers: "PSK+HIGH", maxVersion: "TLSv1.2" };
    const mux = new ServeMux().get("/", (c) => `encrypted: ${c.req.socket.encrypted}`);
    const { serving, port } = await start(mux, { ...PATIENT, tls: { ...shared, pskCallback: () => psk } });
    const socket = connectTls({
      ...shared,
      port,
      host: "127.0.0.1",
      pskCallback: () => ({ psk, identity: "t" }),
      checkServerIdentity() {},
    });
    socket.write(GET("/"));
    expect(`${await once(socket, "data")}`).toContain("encrypted: true");
    expect(serving.url).toMatch(/^https:/);
    await serving.close();
  });

  test("takes a WebSocket server beside the mux", async () => {
    const call = await start(new ServeMux().get("/", () => "http"));
    new WebSocketServer({ server: call.serving.server }).on("connection", (socket) => socket.send("ws"));
    const socket = new WebSocket(`ws://127.0.0.1:${call.port}`);
    expect(`${(await once(socket, "message"))[0]}`).toBe("ws");
    expect((await call("/")).text).toBe("http");
    await Promise.all([call.serving.close(), once(socket, "close")]);
  });
});

describe("close()", () => {
  test("responds to a request that was on its way down an idle connection, and then closes that", async () => {
    const call = await start(
      new ServeMux().get("/{n}", (c) => `response ${c.params.n}`),
      PATIENT,
    );
    const client = call.open();
    client.write(GET("/1"));
    await client.until("response 1");
    client.write(GET("/2"));
    await call.serving.close();
    expect(await client.closed).toMatch(/connection: close.*response 2$/s);
  });

  test.each([
    ["a returned response", () => "done"],
    ["a response on c.res", (c) => c.res.end("done")],
  ])("lets %s finish on a keep-alive connection, and closes the idle and unused ones", async (_, response) => {
    const [entered, held] = [gate(), gate()];
    const mux = new ServeMux().get("/", () => "quick");
    mux.get("/slow", async (c) => {
      entered.release();
      await held;
      return response(c);
    });
    const call = await start(mux, PATIENT);
    const [unused, idle, busy] = [call.open(), call.open(), call.open()];
    idle.write(GET("/"));
    busy.write(GET("/slow"));
    await Promise.all([idle.until("quick"), entered]);

    const closing = call.serving.close();
    expect(call.serving.close()).toBe(closing);
    await Promise.all([idle.closed, unused.closed]);
    await expect(call("/")).rejects.toMatchObject({ code: "ECONNREFUSED" });
    held.release();
    expect(await busy.closed).toMatch(/connection: close.*done$/is);
    await closing;
  });

  test("does not cut off a response that a slow client is still reading", async () => {
    const size = 30_000_000;
    const entered = gate();
    const mux = new ServeMux().get("/", () => {
      entered.release();
      return Buffer.alloc(size, "x");
    });
    const call = await start(mux, PATIENT);
    const [slow, unused] = [call.open(), call.open()];
    slow.socket.pause();
    slow.write(GET("/"));
    await entered;
    const closing = call.serving.close();
    await unused.closed;
    slow.socket.resume();
    expect((await slow.closed).split("\r\n\r\n")[1].length).toBe(size);
    await closing;
  });

  test("cuts what still runs at the deadline, and logs it first", async () => {
    const { mux, lines } = loggedMux();
    let signal;
    mux.get("/", (c) => {
      signal = c.signal;
      return gate();
    });
    const call = await start(mux, { shutdownTimeout: 30 });
    const response = call("/").catch((error) => error.code);
    await waitFor(() => signal);
    await call.serving.close();
    expect([signal.aborted, lines[0].response.aborted, await response]).toEqual([true, true, "ECONNRESET"]);
  });

  test("removes its signal handlers", async () => {
    const before = process.listenerCount("SIGUSR2");
    const { serving } = await start(new ServeMux(), { signals: ["SIGUSR2"] });
    expect(process.listenerCount("SIGUSR2")).toBe(before + 1);
    await serving.close();
    expect(process.listenerCount("SIGUSR2")).toBe(before);
  });

  test.each(["", "setInterval(() => {}, 1000);"])(
    "on SIGTERM, finishes the request and ends the process %s",
    async (holder) => {
      const program = `
      import { once } from "node:events";
      import { ServeMux, serve } from "enumux";
      const mux = new ServeMux().get("/", async () => {
        process.kill(process.pid, "SIGTERM");
        await once(process, "SIGTERM");
        return "finished";
      });
      ${holder}
      process.stdout.write(String((await serve(mux, { port: 0, signals: true, shutdownTimeout: 2000 })).port));`;
      const child = spawn(process.execPath, ["--input-type=module", "-e", program], {
        stdio: ["ignore", "pipe", "inherit"],
      });
      onTestFinished(() => void child.kill("SIGKILL"));
      const exited = once(child, "exit");
      expect((await send(Number(`${await once(child.stdout, "data")}`), "/")).text).toBe("finished");
      expect(await exited).toEqual([0, null]);
    },
  );
});

describe("trustProxy", () => {
  test.each([
    [undefined, "203.0.113.9", "127.0.0.1"],
    [false, "203.0.113.9", "127.0.0.1"],
    [["10.0.0.0/8"], "203.0.113.9", "127.0.0.1"],
    ["127.0.0.1", "198.51.100.1, 203.0.113.9", "203.0.113.9"],
    [["127.0.0.0/8", "10.0.0.0/8"], "198.51.100.1, 203.0.113.9,10.1.2.3", "203.0.113.9"],
    ["127.0.0.1, fd00::/8", ["2001:db8::1", "[fd00::2]:443"], "2001:db8::1"],
    [["127.0.0.1"], "203.0.113.9:4711", "203.0.113.9"],
    [["127.0.0.1"], "::ffff:203.0.113.9", "203.0.113.9"],
    [["127.0.0.1"], "198.51.100.1, <script>", "127.0.0.1"],
    [true, "198.51.100.1, 203.0.113.9", "198.51.100.1"],
  ])("%j with X-Forwarded-For: %j gives %s", async (trustProxy, forwarded, ip) => {
    const { mux, accessLines } = loggedMux({ trustProxy });
    const call = await start(mux.get("/", (c) => c.ip));
    expect((await call("/", { headers: { "x-forwarded-for": forwarded } })).text).toBe(ip);
    expect((await accessLines())[0].user.ip).toBe(ip);
  });
});
