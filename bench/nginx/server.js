// One of the two processes behind nginx.

import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { ServeMux, serve } from "enumux";
import { logging, recover } from "enumux/middleware";

const mux = new ServeMux({ trustProxy: "127.0.0.1" }).use(logging(), recover());

async function orderOf(c, n) {
  const delay = Number(c.query.get("delay"));
  if (delay) await sleep(delay);
  return { n, pid: process.pid };
}

mux.get("/orders/{n}", (c) => orderOf(c, Number(c.params.n)));

mux.post("/orders", async (c) => {
  const { n } = await c.readJson();
  // The side effect that must happen exactly once.
  c.log.info({ n }, "placed");
  return orderOf(c, n);
});

mux.get("/client", (c) => ({ ip: c.ip, connection: `${process.pid}:${c.req.socket.remotePort}` }));

mux.get("/events", (c) => {
  c.setHeader("content-type", "text/event-stream");
  return (async function* () {
    yield "data: first\n\n";
    if (!c.signal.aborted) await once(c.signal, "abort");
  })();
});

const { url } = await serve(mux, { port: process.argv[2], signals: true });
console.error(`Listening on ${url}`);
