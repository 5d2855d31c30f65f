import type { WebSocket } from "ws";

/** How many pongs may wait to be sent. A peer that pings and never reads would otherwise fill the memory with them. */
const PONGS_WAITING = 100;

export function replyToPings(socket: WebSocket): void {
  let waiting = 0;
  socket.on("ping", (data) => {
    if (waiting >= PONGS_WAITING) return;
    waiting++;
    socket.pong(data, false, () => waiting--);
  });
}

/** Pings every `ms`, and disconnects a peer that has not replied by the next ping. Returns a function that stops the pings. */
export function findDeadPeer(socket: WebSocket, ms: number): () => void {
  let replied = true;
  socket.on("pong", () => {
    replied = true;
  });
  const beat = () => {
    // A paused socket reads no pong.
    if (!replied && !socket.isPaused) return socket.terminate();
    replied = socket.isPaused;
    socket.ping();
  };
  // After the turn's reads, so that a process that was busy does not blame the peer.
  const timer = setInterval(() => setImmediate(beat), ms);
  return () => clearInterval(timer);
}
