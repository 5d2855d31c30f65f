import type { IncomingMessage } from "node:http";
import { BlockList, isIP, type Socket } from "node:net";
import type { TLSSocket } from "node:tls";
import { SetupError } from "../../routing/index.ts";
import { itemsOf } from "../headers.ts";

/** Whether an address is that of a trusted proxy. A Unix socket's peer has no address. */
export type Trust = (address: string | undefined) => boolean;

const familyOf = (address: string) => (isIP(address) === 6 ? "ipv6" : "ipv4");

/** A server that listens on `::` sees an IPv4 client as `::ffff:192.0.2.1`. */
const unmapped = (address: string) =>
  address.startsWith("::ffff:") && address.includes(".") ? address.slice(7) : address;

export function toTrust(proxies: boolean | string | readonly string[]): Trust {
  if (typeof proxies === "boolean") return () => proxies;
  const list = new BlockList();
  for (const entry of typeof proxies === "string" ? proxies.split(",") : proxies) {
    const [, address = "", bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(entry.trim()) ?? [];
    const width = isIP(address) === 6 ? 128 : 32;
    if (!isIP(address) || Number(bits) > width) {
      const message = `ServeMux: trustProxy takes addresses and ranges, such as "10.0.0.0/8" or "::1", not "${entry}".`;
      throw new SetupError("invalid_option", message);
    }
    list.addSubnet(address, Number(bits ?? width), familyOf(address));
  }
  return (address) => address !== undefined && list.check(address, familyOf(address));
}

/**
 * Follows `X-Forwarded-For` from the socket's peer outwards, to the first address that is not a trusted proxy's. A client
 * can forge only what lies beyond that address. `proxies` counts the trusted proxies on the way.
 */
function followProxies(
  peer: string | undefined,
  req: IncomingMessage,
  trust: Trust,
): { address: string | undefined; proxies: number } {
  let address = peer;
  let proxies = 0;
  for (const hop of `${req.headers["x-forwarded-for"] ?? ""}`.split(",").reverse()) {
    if (!trust(address)) break;
    proxies++;
    // Some balancers add the port: 192.0.2.1:4711 or [2001:db8::1]:4711.
    const next = hop.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
    if (!isIP(next)) break;
    address = unmapped(next);
  }
  return { address, proxies };
}

export function clientAddress(
  peer: string | undefined,
  req: IncomingMessage,
  trust: Trust | undefined,
): string | undefined {
  const address = peer && unmapped(peer);
  return trust && req.headers["x-forwarded-for"] ? followProxies(address, req, trust).address : address;
}

/** Where the client sent its request. All but `scheme` are `undefined` if the request names no valid host. */
export interface ClientOrigin {
  readonly scheme: "http" | "https";
  /** The host, with the port if one was stated. It is fit to stand in a URL: `[::1]:8080`. */
  readonly authority: string | undefined;
  /** A name or an address, without brackets. */
  readonly host: string | undefined;
  /** The stated port, or else the scheme's default. */
  readonly port: number | undefined;
}

const AUTHORITY = /^(\[[\da-f:.]+\]|[\w.~-]+)(?::(\d*))?$/i;

/** Some proxies, such as Traefik, name a WebSocket's scheme. */
const SCHEMES = new Map<string | undefined, ClientOrigin["scheme"]>([
  ["http", "http"],
  ["https", "https"],
  ["ws", "http"],
  ["wss", "https"],
]);

const asPort = (text = "") => (/^\d{1,5}$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined);

type HostAndPort = { readonly name: string; readonly port: number | undefined };

/** Most requests name the same host as the one before. Splitting it anew is 2% of a traced request. */
let last: { readonly authority: string; readonly parts: HostAndPort | undefined } = { authority: "", parts: undefined };

function splitAuthority(authority = ""): HostAndPort | undefined {
  if (authority !== last.authority) {
    const [, name, port] = AUTHORITY.exec(authority) ?? [];
    last = { authority, parts: name === undefined ? undefined : { name, port: asPort(port) } };
  }
  return last.parts;
}

/** What the trusted proxies say in `X-Forwarded-Proto`, `-Host` and `-Port`. A malformed value counts as absent. */
function forwardedTo(req: IncomingMessage, peer: string | undefined, trust: Trust) {
  const { headers } = req;
  if (!(headers["x-forwarded-proto"] || headers["x-forwarded-host"] || headers["x-forwarded-port"])) return undefined;
  const { proxies } = followProxies(peer && unmapped(peer), req, trust);
  if (proxies === 0) return undefined;
  // Each proxy may have appended a value. Whatever comes before the outermost trusted proxy's value may be forged.
  const outermost = (name: string) => itemsOf(headers[name]).slice(-proxies)[0];
  return {
    scheme: SCHEMES.get(outermost("x-forwarded-proto")?.toLowerCase()),
    host: splitAuthority(outermost("x-forwarded-host")),
    port: asPort(outermost("x-forwarded-port")),
  };
}

/** `authority` is the host and port that reached this server. */
export function originAsSent(
  req: IncomingMessage,
  socket: Socket,
  authority: string | undefined,
  trust: Trust | undefined,
): ClientOrigin {
  const forwarded = trust && forwardedTo(req, socket.remoteAddress, trust);
  const scheme = forwarded?.scheme ?? ((socket as Partial<TLSSocket>).encrypted ? "https" : "http");
  const target = forwarded?.host ?? splitAuthority(authority);
  if (!target) return { scheme, authority: undefined, host: undefined, port: undefined };
  const { name } = target;
  const port = forwarded?.host?.port ?? forwarded?.port ?? target.port;
  return {
    scheme,
    authority: port === undefined ? name : `${name}:${port}`,
    host: name[0] === "[" ? name.slice(1, -1) : name,
    port: port ?? (scheme === "https" ? 443 : 80),
  };
}
