import { main } from "./lib/cli.js";
import { printEnvironment } from "./lib/report.js";
import { bodies } from "./soak/bodies.js";
import { live } from "./soak/live.js";
import { mixed } from "./soak/mixed.js";
import { stalled } from "./soak/stalled.js";
import { stream } from "./soak/stream.js";
import { upload } from "./soak/upload.js";
import { young } from "./soak/young.js";

const parts = { mixed, stream, upload, live, stalled, bodies, young };

await main({
  about: "Checks that memory, logs and costs stay in bounds under long and awkward use. In full: about 4 minutes.",
  flags: {
    parts: { help: "What to check.", of: Object.keys(parts) },
    requests: { help: "How many mixed requests to send.", value: 1_000_000, min: 1000 },
    megabytes: { help: "The size of the streamed response and of the upload.", value: 1000 },
    connections: { help: "How many WebSockets to open, and as many event streams.", value: 5000, min: 100 },
    rounds: { help: "Turns for each size of body, and each kind of request in young.", value: 5 },
  },
  deadline: ({ requests, megabytes, connections, rounds }) =>
    120 + requests / 2000 + megabytes / 5 + connections / 25 + rounds * 40,
  async run(flags) {
    printEnvironment(["enumux", "pino"]);
    for (const part of flags.parts) await parts[part](flags);
  },
});
