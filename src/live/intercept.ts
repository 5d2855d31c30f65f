// Sorts a server's upgrades three ways: to the mux, to the user's own listeners, or back to being plain requests.
// An `upgrade` listener cannot: Node would give it every upgrade, `h2c` without its body, and give each to all listeners.

import type { IncomingMessage, Server } from "node:http";
import type { Socket } from "node:net";
import { hasBody, itemsOf, responseOn, type UpgradeSite, whenFree } from "../http/index.ts";

/** The requests whose socket Node has handed over. Any other is still being parsed as HTTP. */
const handedOver = new WeakSet<IncomingMessage>();

export const isHandedOver = (req: IncomingMessage): boolean => handedOver.has(req);

export const asksForWebSocket = (req: IncomingMessage): boolean =>
  req.method === "GET" && itemsOf(req.headers.upgrade?.toLowerCase()).includes("websocket") && !hasBody(req);

/** Whether a request is an upgrade. `undefined` leaves that to Node, which asks whether anything listens. */
type Screen = (req: IncomingMessage) => boolean | undefined;

interface Parser {
  onIncoming(req: IncomingMessage & { upgrade: boolean }, keepAlive: boolean): number;
}

function screenUpgrades(server: Server & { shouldUpgradeCallback?: Screen }, screen: Screen): void {
  const earlier = server.shouldUpgradeCallback?.bind(server);
  if (earlier) {
    server.shouldUpgradeCallback = (req) => screen(req) ?? earlier(req);
    return;
  }
  // The versions of Node that lack that hook, 20 among them, decide in this callback of each connection's parser.
  const screenParser = ({ parser }: Socket & { parser?: Parser }) => {
    if (!parser) return;
    const { onIncoming } = parser;
    parser.onIncoming = (req, keepAlive) => {
      if (req.upgrade && req.method !== "CONNECT") req.upgrade = screen(req) ?? true;
      return onIncoming(req, keepAlive);
    };
  };
  server.on("connection", screenParser).on("secureConnection", screenParser);
}

export function takeUpgrades({ server, listener, takes }: UpgradeSite): void {
  // Node upgrades only if something listens. This listens from that decision to the event, which is the same turn.
  const standIn = () => {};
  screenUpgrades(server, (req) => {
    if (!asksForWebSocket(req)) return false;
    if (!takes(req)) return undefined;
    server.on("upgrade", standIn);
    return true;
  });

  function take(req: IncomingMessage, socket: Socket, head: Buffer): boolean {
    if (!asksForWebSocket(req) || !takes(req)) return false;
    server.off("upgrade", standIn);
    handedOver.add(req);
    // Node no longer does this, and middleware that is still at work has to hear that the client has left.
    socket.on("end", () => socket.end());
    whenFree(socket, () => listener(req, responseOn(req, socket, head)));
    return true;
  }

  const emit: (event: string, ...args: unknown[]) => boolean = server.emit.bind(server);
  server.emit = (event: string, ...args: unknown[]) =>
    (event === "upgrade" && take(...(args as Parameters<typeof take>))) || emit(event, ...args);
}
