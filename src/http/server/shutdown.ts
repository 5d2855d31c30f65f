import type { Server } from "node:http";
import type { Socket } from "node:net";

/** Node has no event for a connection that goes idle, so a closing server looks this often. */
const SWEEP_MS = 20;
/**
 * How long idle connections outlive the start of closing. A busy proxy may have a request on its way down any of them,
 * and could not tell whether a POST that was cut had run. Meanwhile each response tells it to drop that connection.
 */
const GRACE_MS = 100;

/** Runs a call of Node's that closes idle connections, with these sockets shielded from it. */
function sparing(sockets: readonly Socket[], closeIdle: () => void): void {
  for (const socket of sockets) socket.destroy = () => socket;
  closeIdle();
  for (const socket of sockets) Reflect.deleteProperty(socket, "destroy");
}

/** Gives the `close()` of a server, and calls it on these signals once the server listens. */
export function gracefulClose(
  server: Server,
  timeout: number,
  signals: readonly NodeJS.Signals[],
): () => Promise<void> {
  const sockets = new Set<Socket>();
  const track = (socket: Socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  };
  server.on("connection", track).on("secureConnection", track);

  const sweep = () => {
    // Node takes a connection for idle once `end()` has been called, though a slow client may still be reading.
    const sending = [...sockets].filter((socket) => socket.writableLength > 0);
    sparing(sending, () => server.closeIdleConnections());
    // Browsers open connections ahead of need, and Node does not count one that has sent nothing as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  };

  let closed: Promise<void> | undefined;
  const close = () => {
    closed ??= new Promise((resolve) => {
      // With the handlers gone, a second signal ends the process at once.
      for (const signal of signals) process.off(signal, onSignal);
      const graceEnds = performance.now() + GRACE_MS;
      const sweeping = setInterval(() => {
        // After the turn's reads, so that a request that has arrived is not taken for idleness.
        if (performance.now() >= graceEnds) setImmediate(sweep);
      }, SWEEP_MS);
      const deadline = setTimeout(() => {
        for (const socket of sockets) socket.destroy();
      }, timeout);
      const done = () => {
        clearInterval(sweeping);
        clearTimeout(deadline);
        // The requests that were cut hear of it, and are logged, just after the server does.
        setImmediate(() => setImmediate(resolve));
      };
      sparing([...sockets], () => server.close(done));
    });
    return closed;
  };

  // The process then ends by itself, after any clean-up. If a timer or a pool still holds it, it is ended.
  const onSignal = () => void close().then(() => setTimeout(() => process.exit(), timeout).unref());
  server.once("listening", () => {
    for (const signal of signals) process.on(signal, onSignal);
  });
  return close;
}
