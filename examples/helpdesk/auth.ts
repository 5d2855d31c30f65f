import { HttpError, type Middleware } from "enumux";
import { describe } from "enumux/openapi";
import type { Agent, Agents } from "./agents.ts";
import { Permission, type Permissions } from "./enums.ts";

/** Adds `c.agent`, or responds with 401. */
export const authenticate =
  (agents: Agents): Middleware<{ agent: Agent }> =>
  (next) =>
  (c) => {
    const token = /^Bearer +(\S+)$/i.exec(c.header("authorization") ?? "")?.[1];
    const agent = token && agents.withToken(token);
    if (agent) return next(c.extend({ agent }));
    c.setHeader("www-authenticate", "Bearer");
    return new HttpError(401, "Send a valid token as Authorization: Bearer TOKEN.");
  };

/** Responds with 403 unless the agent has these permissions. It needs `c.agent`, so it compiles only after `authenticate`. */
export const permit =
  (...needed: Permissions): Middleware<{}, { agent: Agent }> =>
  (next) =>
  (c) =>
    Permission.has(c.agent.permissions, ...needed)
      ? next(c)
      : new HttpError(403, `This takes the permission ${needed.join(" and ")}.`);

/** What the API document says of a route behind those two. */
export const needsToken = describe({
  security: [{ token: [] }],
  responses: { 401: "No valid token", 403: "The agent lacks a permission" },
});
