// Bun's and Deno's own servers call `mux.fetch` with a second argument of theirs, which is not a `RequestInit`.

/** The second argument that `Bun.serve` or `Deno.serve` gives a handler. */
export type RuntimeInfo =
  | { requestIP(request: Request): { readonly address: string; readonly port: number } | null }
  | { readonly remoteAddr: { readonly transport: string; readonly hostname?: string; readonly port?: number } };

/** The other end of a connection, as a socket names it. A Unix socket's peer has no address. */
export interface Peer {
  readonly remoteAddress: string | undefined;
  readonly remotePort: number | undefined;
}

export const isRuntimeInfo = (second: RequestInit | RuntimeInfo | undefined): second is RuntimeInfo =>
  typeof second === "object" && second !== null && ("requestIP" in second || "remoteAddr" in second);

export function peerOf(request: Request, info: RuntimeInfo): Peer {
  if ("remoteAddr" in info) return { remoteAddress: info.remoteAddr.hostname, remotePort: info.remoteAddr.port };
  const peer = info.requestIP(request);
  return { remoteAddress: peer?.address, remotePort: peer?.port };
}
