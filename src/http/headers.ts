// Rules for response headers that hold however a header is set: through the context, or on Node's own response.

import type { OutgoingHttpHeader, ServerResponse } from "node:http";

/** Headers that belong to one HTTP/1 connection. HTTP/2 forbids them (RFC 9113, 8.2.2). */
export const CONNECTION_HEADERS = [
  "connection",
  "http2-settings",
  "keep-alive",
  "proxy-connection",
  "te",
  "transfer-encoding",
  "upgrade",
];

/** Whether a value is a token (RFC 9110, 5.6.2), as the name of a header or of a method must be. */
export const isToken = (value: unknown): value is string =>
  typeof value === "string" && /^[\w!#$%&'*+.^`|~-]+$/.test(value);

/** The items of a header that is a list with commas, however many lines it has. */
export const itemsOf = (value: OutgoingHttpHeader | null | undefined): string[] =>
  `${value ?? ""}`.split(",").flatMap((item) => item.trim() || []);

/** One `Vary` with the names of both, each once. */
export function joinVary(first: OutgoingHttpHeader | undefined, second: OutgoingHttpHeader | undefined): string {
  if (first === undefined && typeof second === "string") return second;
  const names = itemsOf(first);
  for (const name of itemsOf(second)) {
    if (!names.some((other) => other.toLowerCase() === name.toLowerCase())) names.push(name);
  }
  return names.join(", ");
}

/** Sets the headers of a `writeHead` call: an object, a list of pairs, or a flat list of names and values. */
function setAll(res: ServerResponse, headers: object): void {
  if (!Array.isArray(headers)) {
    for (const [name, value] of Object.entries(headers)) res.setHeader(name, value);
    return;
  }
  const flat = Array.isArray(headers[0]) ? headers.flat() : headers;
  for (let i = 0; i < flat.length; i += 2) res.removeHeader(flat[i]);
  for (let i = 0; i < flat.length; i += 2) res.appendHeader(flat[i], flat[i + 1]);
}

/** Calls `amend` just before the head is sent, with every header in place on `res`. */
export function beforeHead(res: ServerResponse, amend: () => void): void {
  const writeHead: (status: number, reason?: string) => ServerResponse = res.writeHead.bind(res);
  const amended = (status: number, second?: string | object, third?: object) => {
    const headers = typeof second === "object" ? second : third;
    if (!res.headersSent) {
      if (headers) setAll(res, headers);
      amend();
    }
    return typeof second === "string" ? writeHead(status, second) : writeHead(status);
  };
  res.writeHead = amended;
}
