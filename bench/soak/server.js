// The service under soak. It logs to standard output, and answers any message from its parent with its vital signs.

import { once } from "node:events";
import { promisify } from "node:util";
import { defineEnum, ServeMux, serve } from "enumux";
import { logging, recover, telemetryTag, tracing, validate } from "enumux/middleware";
import { ENUMS } from "../servers/shared/enums.js";

const CHUNK = 64 * 1024;

const status = defineEnum("Status", ENUMS.status);
const mux = new ServeMux().use(logging(), recover(), tracing(), telemetryTag());

let peak = 0;
let openSources = 0;

/** Every chunk is new and filled, so that one that is held on to shows as resident memory. */
async function* bytes(size) {
  openSources++;
  try {
    for (let sent = 0; sent < size; sent += CHUNK) {
      peak = Math.max(peak, process.memoryUsage.rss());
      yield Buffer.alloc(Math.min(CHUNK, size - sent), "x");
    }
  } finally {
    openSources--;
  }
}

// Every path ends in the request's number, by which its access line is found.
mux.with(validate({ query: { status } })).get("/tickets/{n}", (c) => c.input.query);
mux.with(validate({ body: { status } })).post("/tickets/{n}", (c) => c.input.body);
mux.get("/throw/{n}", () => {
  throw new Error("Thrown on purpose");
});
mux.get("/reject/{n}", () => Promise.reject(new Error("Rejected on purpose")));
mux.get("/wait/{n}", (c) => once(c.signal, "abort"));
mux.get("/bytes/{size}/{n}", (c) => bytes(Number(c.params.size)));

mux.post("/json", async (c) => (await c.readJson()).items.length);
mux.post("/form", async (c) => (await c.readForm()).size);

const { server, url } = await serve(mux, { port: 0, signals: true });
server.on("close", () => process.channel.unref());

process.on("message", async ({ collect }) => {
  const { user, system } = process.cpuUsage();
  const connections = await promisify(server.getConnections).call(server);
  // The second pass frees what the first one only finalized.
  for (let pass = 0; collect && pass < 2; pass++) globalThis.gc();
  process.send({ ...process.memoryUsage(), peak, openSources, connections, cpu: user + system });
});
process.on("disconnect", () => process.exit());
console.error(`Listening on ${url}`);
