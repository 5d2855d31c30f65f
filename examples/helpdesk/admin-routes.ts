import { HttpError, ServeMux } from "enumux";
import { validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { z } from "zod";
import type { Agents } from "./agents.ts";
import { authenticate, needsToken, permit } from "./auth.ts";
import { Permission } from "./enums.ts";
import type { Teams } from "./teams.ts";

const teamName = z.string().regex(/^[a-z][a-z0-9_]{0,39}$/, "Use up to 40 lower-case letters, digits and _");
const newAgent = { name: z.string().trim().min(1).max(100), permissions: Permission };
const agent = { id: z.int(), ...newAgent };

/** A mux of its own, to be mounted. Its guard covers all that is below its prefix, unknown paths too. */
export function adminRoutes(teams: Teams, agents: Agents) {
  const admin = new ServeMux().use(describe({ tags: ["admin"] }), needsToken, authenticate(agents), permit("admin"));

  admin
    .with(
      describe({
        summary: "Add a team",
        operationId: "addTeam",
        responses: { 201: { id: z.int(), name: teamName }, 409: "It exists" },
      }),
      validate({ body: { name: teamName } }),
    )
    .post("/teams", (c) => {
      if (teams.Team.is(c.input.body.name)) return new HttpError(409, "A team has this name.");
      c.status = 201;
      return teams.add(c.input.body.name);
    });

  admin
    .with(describe({ summary: "List agents", operationId: "listAgents", responses: { 200: [agent] } }))
    .get("/agents", () => agents.list());

  admin
    .with(
      describe({
        summary: "Add an agent",
        operationId: "addAgent",
        responses: { 201: { ...agent, token: z.string() } },
      }),
      validate({ body: newAgent }),
    )
    .post("/agents", (c) => {
      c.status = 201;
      return agents.add(c.input.body.name, c.input.body.permissions);
    });

  admin
    .with(
      describe({
        summary: "Remove an agent",
        operationId: "deleteAgent",
        responses: { 204: "Removed", 404: "No such agent" },
      }),
      validate({ params: { id: z.coerce.number().int().positive() } }),
    )
    .delete("/agents/{id}", (c) =>
      agents.delete(c.input.params.id) ? undefined : new HttpError(404, "No such agent"),
    );

  return admin;
}
