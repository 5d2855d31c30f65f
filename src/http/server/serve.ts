import { createServer, type Server } from "node:http";
import type { ServerOptions as TlsOptions } from "node:https";
import type { AddressInfo } from "node:net";
import { constants } from "node:os";
import { SetupError } from "../../routing/index.ts";
import { otherCopy } from "../router/built-in.ts";
import { ServeMux } from "../router/mux.ts";
import { checkOptions, either, rules, shown } from "../setup/options.ts";
import { listen } from "./listen.ts";
import { gracefulClose } from "./shutdown.ts";

/** Where and how to listen. Times are in milliseconds. */
export interface ServeOptions {
  /** 3000 unless given; 0 picks a free one. Digits are taken too, so `process.env.PORT` can be passed as it is. */
  readonly port?: number | string | undefined;
  /** `127.0.0.1` unless given. A container needs `0.0.0.0` or `::`. */
  readonly host?: string | undefined;
  /** A Unix socket to listen on, in place of `port` and `host`. */
  readonly path?: string | undefined;
  /** The signals on which to close and let the process end. `true` is SIGINT and SIGTERM. None unless given. */
  readonly signals?: boolean | readonly NodeJS.Signals[] | undefined;
  /** How long `close()` waits for running requests: 10 s. */
  readonly shutdownTimeout?: number | undefined;
  /** How long an idle connection is kept: 65 s, which is longer than common load balancers keep theirs. */
  readonly keepAliveTimeout?: number | undefined;
  /** How long a client may take over its headers: 60 s. */
  readonly headersTimeout?: number | undefined;
  /** How long a client may take over its whole request: 300 s. */
  readonly requestTimeout?: number | undefined;
  /** The most bytes of request line and headers: Node's 16 KiB. */
  readonly maxHeaderSize?: number | undefined;
  /** Serves HTTPS, with these options for `node:https`: `key` and `cert` at least. */
  readonly tls?: TlsOptions | undefined;
}

/** A server that is listening. */
export interface Serving {
  readonly server: Server;
  /** 0 on a Unix socket. */
  readonly port: number;
  /** Where this machine reaches it, with no trailing slash. For a Unix socket, `unix:` and its path. */
  readonly url: string;
  /** Stops accepting, lets running requests finish, and cuts what is left after `shutdownTimeout`. */
  close(): Promise<void>;
}

/** The most bytes in a socket's path. The system would cut a longer one short, and listen somewhere else. */
const PATH_BYTES = process.platform === "linux" ? 107 : process.platform === "win32" ? 256 : 103;

const isPath = (path: unknown) => typeof path === "string" && path !== "" && Buffer.byteLength(path) <= PATH_BYTES;

const isSignal = (name: unknown) => Object.hasOwn(constants.signals, name as string) && !/KILL|STOP/.test(`${name}`);

/** Serves a mux over HTTP/1.1. Rejects, with Node's `code`, if it cannot listen. */
export async function serve<Has>(mux: ServeMux<{}, Has>, options: ServeOptions = {}): Promise<Serving> {
  if (!(mux instanceof ServeMux)) {
    throw new SetupError("invalid_option", otherCopy(mux) ?? `serve takes a ServeMux, not ${shown(mux)}.`);
  }
  checkOptions("serve", options, {
    port: ["a number from 0 to 65535", (port) => /^\d{1,5}$/.test(`${port}`) && Number(port) <= 65535],
    host: ["an address or a host name", (host) => typeof host === "string" && host !== ""],
    path: [`a path of 1 to ${PATH_BYTES} bytes`, isPath],
    signals: either(rules.boolean, [
      'a list such as ["SIGTERM"]',
      (list) => Array.isArray(list) && list.every(isSignal),
    ]),
    shutdownTimeout: rules.milliseconds,
    keepAliveTimeout: rules.milliseconds,
    headersTimeout: rules.milliseconds,
    requestTimeout: rules.milliseconds,
    maxHeaderSize: rules.count,
    tls: rules.object,
  });
  if (options.path !== undefined && (options.port !== undefined || options.host !== undefined)) {
    throw new SetupError("invalid_option", "serve: give path for a Unix socket, or port and host, but not both.");
  }
  const { port = 3000, host = "127.0.0.1", path, signals, shutdownTimeout = 10_000, tls, maxHeaderSize } = options;
  const { keepAliveTimeout = 65_000, requestTimeout = 300_000 } = options;
  const { headersTimeout = Math.min(60_000, requestTimeout || 60_000) } = options;
  // Node looks for late clients only this often, which by its own default would be every 30 s.
  const connectionsCheckingInterval = Math.ceil(Math.min(headersTimeout || 60_000, requestTimeout || 60_000) / 4);
  const limits = { keepAliveTimeout, headersTimeout, requestTimeout, maxHeaderSize, connectionsCheckingInterval };

  const server = tls ? (await import("node:https")).createServer({ ...limits, ...tls }) : createServer(limits);
  const { dispatcher } = mux;
  dispatcher.attach(server, (req, res) => dispatcher.handle(req, res, server));
  const close = gracefulClose(server, shutdownTimeout, signals === true ? ["SIGINT", "SIGTERM"] : signals || []);
  await listen(server, path === undefined ? { port: Number(port), host } : { path });
  // A failed accept, for want of file descriptors say, is an `error` event, which would end the process.
  server.on("error", (error) => process.emitWarning(error));

  if (path !== undefined) return { server, port: 0, url: `unix:${path}`, close };
  const bound = server.address() as AddressInfo;
  const name = host === "0.0.0.0" ? "127.0.0.1" : host === "::" ? "[::1]" : host.includes(":") ? `[${host}]` : host;
  return { server, port: bound.port, url: `${tls ? "https" : "http"}://${name}:${bound.port}`, close };
}
