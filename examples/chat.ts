// npx tsx examples/chat.ts
import { defineEnum, type Infer, ServeMux, serve } from "enumux";
import { object, string } from "enumux/fields";
import { logging, validate } from "enumux/middleware";
import { type Messages, websocket } from "enumux/websocket";
import type { WebSocket } from "ws";

const Room = defineEnum("Room", { lobby: 1, support: 2 });
const Line = object({ from: string(), text: string() });

type Members = Map<WebSocket, Messages<unknown, Infer<typeof Line>>>;
const rooms: Record<Infer<typeof Room>, Members> = { lobby: new Map(), support: new Map() };

const mux = new ServeMux().use(logging());
// An unknown room, or a missing name, gets a 400 before any socket opens.
mux.with(validate({ params: { room: Room }, query: { name: string({ max: 30 }) } })).get(
  "/rooms/{room}",
  websocket(
    (socket, c, messages) => {
      const members = rooms[c.input.params.room].set(socket, messages);
      socket.on("close", () => members.delete(socket));
      // Members type plain text, and each gets a Line as JSON.
      socket.on("message", (text) => {
        const line = { from: c.input.query.name, text: `${text}` };
        for (const [member, { send }] of members) {
          // What a member does not read would pile up here.
          if (member.bufferedAmount > 4_000_000) member.terminate();
          else send(line);
        }
      });
    },
    { sends: Line },
  ),
);

const { url } = await serve(mux, { port: process.env.PORT, signals: true });
console.log(`Try npx wscat -c "${url}/rooms/lobby?name=ada"`);
