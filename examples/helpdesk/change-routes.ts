import type { Router } from "enumux";
import { integer, object } from "enumux/fields";
import { validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { sse } from "enumux/sse";
import type { Changes } from "./changes.ts";
import { Status } from "./enums.ts";

const Change = object(
  { ticket: integer(), from: Status.nullable(), to: Status.nullable() },
  { name: "Change", description: "A ticket was filed (from is null), changed or deleted (to is null)" },
);

/** The live feed. A change matches its old and its new status, so a board of open tickets learns when one is closed. */
export function changeRoutes(router: Router, changes: Changes): void {
  router
    .with(
      describe({
        summary: "Follow changes as they happen",
        description: "Each event is a Change. The response never ends, so read it with EventSource or curl -N.",
        operationId: "followChanges",
      }),
      validate({
        query: { status: Status.list().optional() },
        headers: { "last-event-id": integer({ min: 0, description: "Resumes after this event" }).optional() },
      }),
    )
    .get(
      "/changes",
      sse(
        async function* (c) {
          const after = c.input.headers["last-event-id"] ?? changes.lastId();
          // Send an id at once, so that a browser that is cut off before the first change can still resume.
          yield { id: after };
          for await (const change of changes.follow(after, c.input.query.status ?? Status.names, c.signal)) {
            yield { id: change.id, data: change };
          }
        },
        { events: { message: Change } },
      ),
    );
}
