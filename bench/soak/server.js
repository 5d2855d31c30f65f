// The service under soak. It logs to standard output, and replies to any message from its parent with its vital signs.

import { once } from "node:events";
import { promisify } from "node:util";
import { getHeapSpaceStatistics } from "node:v8";
import { defineEnum, ServeMux, serve } from "enumux";
import { etag, fromConnect, logging, recover, telemetryTag, tracing, validate } from "enumux/middleware";
import { sse } from "enumux/sse";
import { websocket } from "enumux/websocket";
import { addCountingRoutes } from "../lib/bodies.js";
import { ENUMS } from "../servers/shared/enums.js";

const CHUNK = 64 * 1024;

const status = defineEnum("Status", ENUMS.status);
const mux = new ServeMux().use(logging(), recover(), tracing(), telemetryTag());

let peak = 0;
let openSources = 0;
let flooded = 0;
let floodedResponse;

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

async function* feed(c) {
  openSources++;
  try {
    yield { data: `${c.input.query.status} ${c.params.n}` };
    if (!c.signal.aborted) await once(c.signal, "abort");
  } finally {
    openSources--;
  }
}

async function* flood(c) {
  openSources++;
  floodedResponse = c.res;
  try {
    for (;;) yield { id: `${flooded++}`, data: "x".repeat(1000) };
  } finally {
    openSources--;
  }
}

function room(socket, c) {
  openSources++;
  socket.on("message", (text) => socket.send(`${c.input.query.status} ${text}`));
  socket.on("close", () => openSources--);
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
mux.with(validate({ query: { status } })).get("/rooms/{n}", websocket(room));
mux.with(validate({ query: { status } })).get("/feed/{n}", sse(feed));
mux.get("/flood/{n}", sse(flood, { heartbeat: 5 }));
mux.with(etag()).get("/tagged/{n}", (c) => c.params);
mux.with(fromConnect((_req, _res, next) => next())).get("/connect/{n}", (c) => {
  c.appendHeader("vary", "Accept");
  return c.params;
});

addCountingRoutes(mux);

const { server, url } = await serve(mux, { port: 0, signals: true });
server.on("close", () => process.channel.unref());

process.on("message", async ({ collect }) => {
  const { user, system } = process.cpuUsage();
  const connections = await promisify(server.getConnections).call(server);
  // The second pass frees what the first one only finalized.
  for (let pass = 0; collect && pass < 2; pass++) globalThis.gc();
  const unsent = floodedResponse?.writableLength;
  const old = getHeapSpaceStatistics().find((space) => space.space_name === "old_space").space_used_size;
  process.send({ ...process.memoryUsage(), old, peak, openSources, flooded, unsent, connections, cpu: user + system });
});
process.on("disconnect", () => process.exit());
console.error(`Listening on ${url}`);
