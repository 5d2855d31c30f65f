// node:http with enumux's way of writing a response, which shows what the framework itself costs.

import { serveByHand } from "./shared/by-hand.js";

await serveByHand((res, body, size) => res.write(body, size === body.length ? "latin1" : "utf8", () => res.end()));
