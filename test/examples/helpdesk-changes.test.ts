// helpdesk-types.test.ts compiles this file.

import { expect, onTestFinished, test } from "vitest";
import type { Status } from "../../examples/helpdesk/client.generated.ts";
import { byId, helpdesk } from "./helpdesk-client.ts";

type Client = ReturnType<typeof helpdesk>["anyone"];

/** Opens the feed. `start` is the id that it opens with, and `take` waits for so many more events. */
async function follow(client: Client, { status, after }: { status?: Status[]; after?: number } = {}) {
  const { data } = await client.GET("/api/tickets/changes", {
    params: { query: { status }, header: { "last-event-id": after } },
    parseAs: "stream",
  });
  if (!data) throw new Error("The request for the feed was rejected.");
  const reader = data.pipeThrough(new TextDecoderStream()).getReader();
  const leave = () => reader.cancel();
  onTestFinished(leave);

  let text = "";
  async function take(count: number) {
    while (text.split("\n\n").length <= count) {
      const { done, value } = await reader.read();
      if (done) throw new Error("The feed ended.");
      text += value;
    }
    const events = text.split("\n\n");
    text = events.splice(count).join("\n\n");
    return events.map((event) => ({
      id: Number(/^id: (.*)/m.exec(event)?.[1]),
      ...JSON.parse(/^data: (.*)/m.exec(event)?.[1] ?? "{}"),
    }));
  }
  const [{ id: start }] = await take(1);
  return { start, take, leave };
}

const move = (client: Client, id: number, status: Status) =>
  client.PATCH("/api/tickets/{id}", { ...byId(id), body: { status } });

test("each follower hears of the tickets that enter, stay in or leave its statuses", async () => {
  const { anyone, admin } = helpdesk();
  const all = await follow(anyone);
  const open = await follow(anyone, { status: ["open"] });
  const taken = await follow(anyone, { status: ["in_progress", "closed"] });

  await anyone.POST("/api/tickets", { body: { title: "New" } });
  const filed = { id: 6, ticket: 6, from: null, to: "open" };
  expect(await all.take(1)).toEqual([filed]);

  await admin.PATCH("/api/tickets/{id}", { ...byId(6), body: { title: "Renamed" } });
  const renamed = { id: 7, ticket: 6, from: "open", to: "open" };
  expect(await all.take(1)).toEqual([renamed]);

  await admin.DELETE("/api/tickets/{id}", byId(1));
  const deleted = { id: 8, ticket: 1, from: "closed", to: null };
  expect(await all.take(1)).toEqual([deleted]);

  await move(admin, 6, "in_progress");
  const moved = { id: 9, ticket: 6, from: "open", to: "in_progress" };
  expect(await open.take(3)).toEqual([filed, renamed, moved]);
  expect(await taken.take(2)).toEqual([deleted, moved]);
});

test("a follower that reconnects gets all that it missed, in order, and then what is new", async () => {
  const { anyone, admin } = helpdesk();
  const first = await follow(anyone);
  await first.leave();
  // More than the feed reads at a time.
  const missed = Array.from({ length: 101 }, (_, i) => first.start + 1 + i);
  for (const _ of missed) await move(admin, 1, "closed");

  const second = await follow(anyone, { after: first.start });
  expect((await second.take(missed.length)).map(({ id }) => id)).toEqual(missed);
  await move(admin, 2, "closed");
  expect(await second.take(1)).toMatchObject([{ ticket: 2 }]);
});

test("an id from before the database was replaced hides nothing new", async () => {
  const { anyone, admin } = helpdesk();
  const feed = await follow(anyone, { after: 1000 });
  await move(admin, 2, "closed");
  expect(await feed.take(1)).toEqual([{ id: 6, ticket: 2, from: "in_progress", to: "closed" }]);
});

test("a wrong status or id is a problem, and no stream", async () => {
  const { error } = await helpdesk().anyone.GET("/api/tickets/changes", {
    // @ts-expect-error: a misspelt name
    params: { query: { status: ["opne"] }, header: { "last-event-id": -1 } },
  });
  expect(error?.errors).toMatchObject([{ suggestion: "open" }, { name: "last-event-id" }]);
});
