// npx tsx examples/events.ts
import { setTimeout as sleep } from "node:timers/promises";
import { ServeMux, serve } from "enumux";

// The signal ends the wait as soon as the client leaves.
async function* ticks(after: number, signal: AbortSignal) {
  for (let id = after + 1; ; id++) {
    yield `id: ${id}\ndata: ${JSON.stringify({ time: new Date() })}\n\n`;
    await sleep(1000, undefined, { signal });
  }
}

const mux = new ServeMux();
mux.get("/events", (c) => {
  c.setHeader("content-type", "text/event-stream");
  c.setHeader("cache-control", "no-store");
  // Tells nginx to pass each event on at once.
  c.setHeader("x-accel-buffering", "no");
  // A browser that reconnects says which event it saw last.
  return ticks(Number(c.header("last-event-id")) || 0, c.signal);
});

const { url } = await serve(mux, { port: process.env.PORT });
console.log(`Try curl -N ${url}/events`);
