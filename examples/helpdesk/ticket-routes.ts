import { type EnumCache, HttpError, type Router } from "enumux";
import { validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { z } from "zod";
import type { Agents } from "./agents.ts";
import { authenticate, needsToken, permit } from "./auth.ts";
import { Order, Priority, Sort, Status } from "./enums.ts";
import type { Tickets } from "./tickets.ts";

const title = z.string().trim().min(1).max(200);
const description = z.string().max(10_000);
const byId = validate({ params: { id: z.coerce.number().int().positive() } });
const notFound = new HttpError(404, "No such ticket");

/** Anyone may read and file tickets. Changing or deleting one takes an agent's token. */
export function ticketRoutes(router: Router, tickets: Tickets, agents: Agents, Team: EnumCache): void {
  const ticket = {
    id: z.int(),
    title,
    description,
    created: z.string(),
    status: Status,
    priority: Priority,
    team: Team.nullable(),
  };
  const open = router.with(describe({ tags: ["tickets"] }));
  const guarded = open.with(needsToken, authenticate(agents));

  open
    .with(
      describe({
        summary: "List tickets",
        operationId: "listTickets",
        responses: { 200: { tickets: [ticket], total: z.int() } },
      }),
      validate({
        query: {
          status: Status.list().optional(),
          priority: Priority.list().optional(),
          team: Team.list().optional(),
          sort: Sort.default("created"),
          order: Order.default("desc"),
          limit: z.coerce.number().int().min(1).max(100).default(20),
          offset: z.coerce.number().int().min(0).default(0),
        },
      }),
    )
    .get("/", (c) => tickets.find(c.input.query));

  open
    .with(
      describe({ summary: "File a ticket", operationId: "createTicket", responses: { 201: ticket } }),
      validate({
        body: {
          title,
          description: description.default(""),
          priority: Priority.default("normal"),
          team: Team.nullable().default(null),
        },
      }),
    )
    .post("/", (c) => {
      const created = tickets.create({ ...c.input.body, status: Status.enum.open });
      c.status = 201;
      c.setHeader("location", `${c.path}/${created.id}`);
      return created;
    });

  open
    .with(
      describe({
        summary: "Read a ticket",
        operationId: "getTicket",
        responses: { 200: ticket, 404: "No such ticket" },
      }),
      byId,
    )
    .get("/{id}", (c) => tickets.get(c.input.params.id) ?? notFound);

  guarded
    .with(
      describe({
        summary: "Change a ticket",
        operationId: "updateTicket",
        responses: { 200: ticket, 404: "No such ticket" },
      }),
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
    )
    .patch("/{id}", (c) => tickets.update(c.input.params.id, c.input.body) ?? notFound);

  guarded
    .with(
      describe({
        summary: "Delete a ticket",
        operationId: "deleteTicket",
        responses: { 204: "Deleted", 404: "No such ticket" },
      }),
      permit("delete"),
      byId,
    )
    .delete("/{id}", (c) => {
      if (!tickets.delete(c.input.params.id)) return notFound;
      c.log.info({ ticket: c.input.params.id, agent: c.agent.name }, "ticket deleted");
      return undefined;
    });
}
