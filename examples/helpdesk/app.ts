import { EnumRegistry, ServeMux } from "enumux";
import { string } from "enumux/fields";
import { logging, recover, responds, telemetryTag, tracing } from "enumux/middleware";
import { describe, docs, enumCatalog } from "enumux/openapi";
import type { Logger } from "pino";
import { adminRoutes } from "./admin-routes.ts";
import { Agents } from "./agents.ts";
import { attachmentRoutes } from "./attachment-routes.ts";
import { Attachments } from "./attachments.ts";
import { bareChallenge } from "./auth.ts";
import { changeRoutes } from "./change-routes.ts";
import { Changes } from "./changes.ts";
import { openDatabase } from "./database.ts";
import { Permission, Priority, Status } from "./enums.ts";
import { addSamples } from "./samples.ts";
import { Teams } from "./teams.ts";
import { ticketRoutes } from "./ticket-routes.ts";
import { Tickets } from "./tickets.ts";

export interface AppOptions {
  database?: string;
  adminToken: string;
  logger?: Logger;
}

/** Puts the service together, without listening, so that each test can have its own instance. */
export function createApp({ database = ":memory:", adminToken, logger }: AppOptions) {
  const { db, isNew } = openDatabase(database);
  const teams = new Teams(db);
  const changes = new Changes(db);
  const tickets = new Tickets(db, teams.Team, () => changes.wake());
  const agents = new Agents(db, adminToken);
  if (isNew) addSamples(teams, tickets);

  const mux = new ServeMux();
  mux.use(logging({ logger }), recover(), tracing(), telemetryTag({ enums: true }), bareChallenge);
  mux.route("/api/tickets", (router) => {
    const tagged = router.with(describe({ tags: ["tickets"] }));
    ticketRoutes(tagged, tickets, agents, teams.Team);
    attachmentRoutes(tagged, new Attachments(db), agents);
    changeRoutes(tagged, changes);
  });
  mux.mount("/admin", adminRoutes(teams, agents));
  mux.mount("/enums", enumCatalog(new EnumRegistry().register(Status, Priority, Permission, teams.Team)));
  mux.mount("/docs", docs(mux, { title: "Helpdesk", version: "1.0.0" }));
  const hidden = mux.with(describe({ hidden: true }));
  hidden.with(responds({ 302: "To the docs" })).get("/", (c) => c.redirect("/docs"));
  hidden
    .with(responds({ 200: { database: string() } }))
    .get("/health", () => ({ database: String(db.get("SELECT 'up' AS state")?.state) }));

  return { mux, close: () => db.close() };
}
