import { main } from "./lib/cli.js";
import { printEnvironment } from "./lib/report.js";
import { bodies } from "./soak/bodies.js";
import { mixed } from "./soak/mixed.js";
import { stream } from "./soak/stream.js";

const parts = { mixed, stream, bodies };

await main({
  about: "Checks that memory, logs and costs stay in bounds under long and awkward use. In full: about 3 minutes.",
  flags: {
    parts: { help: "What to check.", of: Object.keys(parts) },
    requests: { help: "How many mixed requests to send.", value: 1_000_000, min: 1000 },
    megabytes: { help: "The size of the streamed answer.", value: 1000 },
    rounds: { help: "Turns for each size of body.", value: 5 },
  },
  deadline: ({ requests, megabytes, rounds }) => 60 + requests / 2000 + megabytes / 10 + rounds * 20,
  async run(flags) {
    printEnvironment(["enumux", "pino"]);
    for (const part of flags.parts) await parts[part](flags);
  },
});
