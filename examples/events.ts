// npx tsx examples/events.ts
import { setTimeout as sleep } from "node:timers/promises";
import { defineEnum, ServeMux, serve } from "enumux";
import { dateTime } from "enumux/fields";
import { validate } from "enumux/middleware";
import { sse } from "enumux/sse";

const Pace = defineEnum("Pace", { slow: 1, fast: 2 });

const mux = new ServeMux();
mux.with(validate({ query: { pace: Pace.default("slow") } })).get(
  "/events",
  sse(
    async function* (c) {
      const pause = Pace.match(c.input.query.pace, { slow: () => 1000, fast: () => 100 });
      // A browser that reconnects says which event it saw last.
      for (let id = (Number(c.header("last-event-id")) || 0) + 1; ; id++) {
        yield { id, data: { time: new Date() } };
        // The signal ends the wait as soon as the client leaves.
        await sleep(pause, undefined, { signal: c.signal });
      }
    },
    { events: { message: { time: dateTime() } } },
  ),
);

const { url } = await serve(mux, { port: process.env.PORT, signals: true });
console.log(`Try curl -N ${url}/events?pace=fast`);
