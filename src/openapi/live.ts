// OpenAPI 3.1 cannot describe the events of a stream or the messages of a socket, so they are in extensions.

import type { JsonSchema } from "../schema/index.ts";
import type { Components } from "./components.ts";
import type { Declared } from "./declared.ts";
import { schemaOf } from "./schema.ts";

/** What an operation says of a live route. */
export type LiveExtensions = {
  /** The `data` of each event, by the event's name. */
  "x-events"?: Record<string, JsonSchema>;
  /** Named from the server's side. */
  "x-messages"?: { receives?: JsonSchema; sends?: JsonSchema };
};

export function liveExtensionsOf({ events, receives, sends }: Declared, components: Components): LiveExtensions {
  return {
    "x-events":
      events && Object.fromEntries(events.map(([name, spec]) => [name, schemaOf(spec, "output", components)])),
    "x-messages": (receives || sends) && {
      receives: receives && schemaOf(receives, "input", components),
      sends: sends && schemaOf(sends, "output", components),
    },
  };
}
