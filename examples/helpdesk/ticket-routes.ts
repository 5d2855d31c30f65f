import { type EnumCache, HttpError, type Router } from "enumux";
import { integer, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { z } from "zod";
import type { Agents } from "./agents.ts";
import { authenticate, needsToken, permit } from "./auth.ts";
import { Order, Priority, Sort, Status } from "./enums.ts";
import type { Tickets } from "./tickets.ts";

// `string()` does not trim a string in JSON, so this uses zod.
const title = z.string().trim().min(1).max(200);
const description = string({ max: 10_000 });
const byId = validate({ params: { id: integer({ min: 1 }) } });
const notFound = new HttpError(404, "No such ticket");

/** Anyone may read and file tickets. Changing or deleting a ticket needs an agent's token. */
export function ticketRoutes(router: Router, tickets: Tickets, agents: Agents, Team: EnumCache): void {
  // Only these are sent, whatever columns the table gains.
  const ticket = {
    id: integer(),
    title: string(),
    description: string(),
    // Text, as it is stored: dateTime() would add milliseconds.
    created: string({ description: "In UTC, such as 2030-01-31T09:30:00Z" }),
    status: Status,
    priority: Priority,
    team: Team.nullable(),
  };
  const guarded = router.with(needsToken, authenticate(agents));

  router
    .with(
      describe({ summary: "List tickets", operationId: "listTickets" }),
      validate({
        query: {
          status: Status.list().optional(),
          priority: Priority.list().optional(),
          team: Team.list().optional(),
          sort: Sort.default("created"),
          order: Order.default("desc"),
          limit: integer({ min: 1, max: 100 }).default(20),
          offset: integer({ min: 0 }).default(0),
        },
      }),
      responds({ 200: { tickets: [ticket], total: integer() } }),
    )
    .get("/", (c) => tickets.find(c.input.query));

  router
    .with(
      describe({ summary: "File a ticket", operationId: "createTicket" }),
      validate({
        body: {
          title,
          description: description.default(""),
          priority: Priority.default("normal"),
          team: Team.nullable().default(null),
        },
      }),
      responds({ 201: ticket }),
    )
    .post("/", (c) => {
      const created = tickets.create({ ...c.input.body, status: Status.enum.open });
      c.setHeader("location", `${c.path}/${created.id}`);
      return created;
    });

  router
    .with(
      describe({ summary: "Read a ticket", operationId: "getTicket" }),
      byId,
      responds({ 200: ticket, 404: "No such ticket" }),
    )
    .get("/{id}", (c) => tickets.get(c.input.params.id) ?? notFound);

  guarded
    .with(
      describe({ summary: "Change a ticket", operationId: "updateTicket" }),
      permit("edit"),
      byId,
      validate({
        body: {
          title: title.optional(),
          description: description.optional(),
          status: Status.optional(),
          priority: Priority.optional(),
          team: Team.nullable().optional(),
        },
      }),
      responds({ 200: ticket, 404: "No such ticket" }),
    )
    .patch("/{id}", (c) => tickets.update(c.input.params.id, c.input.body) ?? notFound);

  guarded
    .with(
      describe({ summary: "Delete a ticket", operationId: "deleteTicket" }),
      permit("delete"),
      byId,
      responds({ 204: "Deleted", 404: "No such ticket" }),
    )
    .delete("/{id}", (c) => {
      if (!tickets.delete(c.input.params.id)) return notFound;
      c.log.info({ ticket: c.input.params.id, agent: c.agent.name }, "ticket deleted");
      return undefined;
    });
}
