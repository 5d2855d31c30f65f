import { HttpError, type Middleware } from "enumux";
import { bearer } from "enumux/middleware";
import type { Agent, Agents } from "./agents.ts";
import { Permission, type Permissions } from "./enums.ts";

/** Adds `c.agent`, or responds with 401. */
export const authenticate = (agents: Agents) =>
  bearer((token) => {
    const agent = agents.withToken(token);
    return agent && { agent };
  });

/** Responds with 403 unless the agent has these permissions. It needs `c.agent`, so it compiles only after `authenticate`. */
export function permit(...needed: Permissions) {
  const denied = new HttpError(403, `This takes the permission ${needed.join(" and ")}.`);
  const guard: Middleware<{}, { agent: Agent }> = (next) => (c) =>
    Permission.has(c.agent.permissions, ...needed) ? next(c) : denied;
  // This lists the 403 in the API document.
  return Object.assign(guard, { declares: { refuses: { statuses: { 403: "The agent lacks a permission" } } } });
}

/** Deployed clients that send no token expect the challenge `Bearer`, without a realm. A new service can leave this out. */
export const bareChallenge: Middleware = (next) => (c) => {
  const response = next(c);
  const needsToken = response instanceof HttpError && response.status === 401 && !c.header("authorization");
  if (needsToken) c.setHeader("www-authenticate", "Bearer");
  return response;
};
