// node:http as people write it.

import { serveByHand } from "./shared/by-hand.js";

await serveByHand((res, body) => res.end(body));
