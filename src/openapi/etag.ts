import { createHash } from "node:crypto";
import { type Context, exchangeOf } from "../http/index.ts";

/** A body that a client may keep, and ask about again. */
export interface Tagged {
  readonly type: string;
  readonly body: string | Buffer;
  readonly etag: string;
}

export const JSON_TYPE = "application/json; charset=utf-8";

export const tagged = (type: string, body: string | Buffer): Tagged => ({
  type,
  body,
  etag: `"${createHash("sha256").update(body).digest("base64url").slice(0, 27)}"`,
});

/** The body, or a 304 if the client has it already. */
export function sendTagged(c: Context<{}>, { type, body, etag }: Tagged): string | Buffer | undefined {
  c.setHeader("etag", etag);
  // No URL here changes with its content, so a cache has to ask each time, unless middleware has said otherwise.
  if (exchangeOf(c).getHeader("cache-control") === undefined) c.setHeader("cache-control", "no-cache");
  // A proxy that compresses makes the tag weak.
  const held = (c.header("if-none-match") ?? "").split(",").map((tag) => tag.trim().replace(/^W\//, ""));
  if (held.includes(etag) || held.includes("*")) {
    c.status = 304;
    return undefined;
  }
  c.setHeader("content-type", type);
  return body;
}
