import { HttpError, ServeMux } from "enumux";
import { integer, string } from "enumux/fields";
import { responds, validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import { z } from "zod";
import type { Agents } from "./agents.ts";
import { authenticate, permit } from "./auth.ts";
import { Permission } from "./enums.ts";
import type { Teams } from "./teams.ts";

// These use zod: the first for a custom message, the second to trim a string in JSON.
const teamName = z.string().regex(/^[a-z][a-z0-9_]{0,39}$/, "Use up to 40 lower-case letters, digits and _");
const agentName = z.string().trim().min(1).max(100);

const agent = { id: integer(), name: string(), permissions: Permission };

/** A separate mux, to be mounted. Its authentication covers every path under its prefix, including unknown paths. */
export function adminRoutes(teams: Teams, agents: Agents) {
  const admin = new ServeMux().use(describe({ tags: ["admin"] }), authenticate(agents), permit("admin"));

  admin
    .with(
      describe({ summary: "Add a team", operationId: "addTeam" }),
      validate({ body: { name: teamName } }),
      responds({ 201: { id: integer(), name: string() }, 409: "It exists" }),
    )
    .post("/teams", (c) => {
      if (teams.Team.is(c.input.body.name)) return new HttpError(409, "A team has this name.");
      return teams.add(c.input.body.name);
    });

  admin
    .with(describe({ summary: "List agents", operationId: "listAgents" }), responds({ 200: [agent] }))
    .get("/agents", () => agents.list());

  admin
    .with(
      describe({ summary: "Add an agent", operationId: "addAgent" }),
      validate({ body: { name: agentName, permissions: Permission } }),
      responds({ 201: { ...agent, token: string({ description: "Shown only this once" }) } }),
    )
    .post("/agents", (c) => agents.add(c.input.body.name, c.input.body.permissions));

  admin
    .with(
      describe({ summary: "Remove an agent", operationId: "deleteAgent" }),
      validate({ params: { id: integer({ min: 1 }) } }),
      responds({ 204: "Removed", 404: "No such agent" }),
    )
    .delete("/agents/{id}", (c) =>
      agents.delete(c.input.params.id) ? undefined : new HttpError(404, "No such agent"),
    );

  return admin;
}
