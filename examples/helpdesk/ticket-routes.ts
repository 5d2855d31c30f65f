import { type EnumCache, HttpError, type Router } from "enumux";
import { integer, object, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { z } from "zod";
import type { Agents } from "./agents.ts";
import { authenticate, permit } from "./auth.ts";
import { Order, Priority, Sort, Status } from "./enums.ts";
import type { Tickets } from "./tickets.ts";

const byId = validate({ params: { id: integer({ min: 1 }) } });
const notFound = new HttpError(404, "No such ticket");

/** Anyone may read and file tickets. Changing or deleting a ticket needs an agent's token. */
export function ticketRoutes(router: Router, tickets: Tickets, agents: Agents, Team: EnumCache): void {
  // Only these fields are sent, whatever columns the table gains.
  const Ticket = object(
    {
      id: integer(),
      title: string(),
      description: string(),
      // Text, as it is stored: dateTime() would add milliseconds.
      created: string({ description: "In UTC, such as 2030-01-31T09:30:00Z" }),
      status: Status,
      priority: Priority,
      team: Team.nullable(),
    },
    { name: "Ticket" },
  );
  const NewTicket = object({
    // `string()` does not trim a string in JSON, so this uses zod.
    title: z.string().trim().min(1).max(200),
    description: string({ max: 10_000 }).default(""),
    priority: Priority.default("normal"),
    team: Team.nullable().default(null),
  });
  const guarded = router.with(authenticate(agents));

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
      responds({ 200: { tickets: [Ticket], total: integer() } }),
    )
    .get("/", (c) => tickets.find(c.input.query));

  router
    .with(
      describe({ summary: "File a ticket", operationId: "createTicket" }),
      validate({ body: NewTicket }),
      responds({ 201: Ticket }),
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
      responds({ 200: Ticket, 404: "No such ticket" }),
    )
    .get("/{id}", (c) => tickets.get(c.input.params.id) ?? notFound);

  guarded
    .with(
      describe({ summary: "Change a ticket", operationId: "updateTicket" }),
      permit("edit"),
      byId,
      // partial() drops the defaults, so a field that is not sent keeps its value.
      validate({ body: NewTicket.extend({ status: Status }).partial() }),
      responds({ 200: Ticket, 404: "No such ticket" }),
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
