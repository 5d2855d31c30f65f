import type { Router } from "enumux";
import { integer } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { sse } from "enumux/sse";
import type { Changes } from "./changes.ts";
import { Status } from "./enums.ts";

/** The live feed. A change matches its old and its new status, so a board of open tickets learns when one is closed. */
export function changeRoutes(router: Router, changes: Changes): void {
  router
    .with(
      describe({
        summary: "Follow changes as they happen",
        description: "The response never ends, so read it with EventSource or curl -N.",
        operationId: "followChanges",
      }),
      validate({
        query: { status: Status.list().optional() },
        headers: { "last-event-id": integer({ min: 0, description: "Resumes after this event" }).optional() },
      }),
      responds({ 200: "An event for each change: { ticket, from, to }, where from and to are a Status or null" }),
    )
    .get(
      "/changes",
      sse(async function* (c) {
        const after = c.input.headers["last-event-id"] ?? changes.lastId();
        // Send an id at once, so that a browser that is cut off before the first change can still resume.
        yield { id: after };
        for await (const { id, ...data } of changes.follow(after, c.input.query.status ?? Status.names, c.signal)) {
          yield { id, data };
        }
      }),
    );
}
