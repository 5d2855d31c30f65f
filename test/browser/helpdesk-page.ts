// A front end of the helpdesk. helpdesk-client.test.ts compiles it without Node's types, bundles it, and runs it.

import createClient from "openapi-fetch";
import { type events, type paths, Status, toFormData } from "../../examples/helpdesk/client.generated.ts";

const client = createClient<paths>();

type Change = events["/api/tickets/changes"]["message"];

export async function listUnfinished() {
  const status = Status.filter((name) => name !== "closed");
  const { data, response } = await client.GET("/api/tickets", {
    params: { query: { status, priority: ["high", "urgent"], order: "asc" } },
  });
  return { query: new URL(response.url).search, tickets: data?.tickets.map(({ id, status }) => `${id} ${status}`) };
}

export async function attach(token: string) {
  const { data } = await client.PUT("/api/tickets/{id}/attachment", {
    params: { path: { id: 1 } },
    headers: { authorization: `Bearer ${token}` },
    body: { file: new File(["Hallo"], "Grüße 日本.txt", { type: "text/plain" }) },
    bodySerializer: toFormData,
  });
  return data;
}

/** Closes a ticket while it follows the closed ones, and returns the first change. */
export async function hearOfClosing(token: string) {
  const feed = new EventSource("/api/tickets/changes?status=closed");
  const next = (type: string) =>
    new Promise<MessageEvent>((resolve) => feed.addEventListener(type, resolve, { once: true }));
  const message = next("message");
  await next("open");
  await client.POST("/api/tickets", { body: { title: "Not for this feed" } });
  await client.PATCH("/api/tickets/{id}", {
    params: { path: { id: 3 } },
    headers: { authorization: `Bearer ${token}` },
    body: { status: "closed" },
  });
  const { data } = await message;
  feed.close();
  const change: Change = JSON.parse(data);
  return change;
}

/** What a board shows for a change. */
function describeChange({ ticket, from, to }: Change): string {
  if (from === null) return `#${ticket} was filed`;
  if (to === null) return `#${ticket} was deleted`;
  return `#${ticket} is ${to.replace("_", " ")}`;
}

/** Lists each change on the page as it happens. Resolves once the feed is open. */
export function showChanges() {
  const list = document.body.appendChild(document.createElement("ol"));
  const feed = new EventSource("/api/tickets/changes");
  feed.onmessage = ({ data }) => {
    list.appendChild(document.createElement("li")).textContent = describeChange(JSON.parse(data));
  };
  return new Promise((resolve) => feed.addEventListener("open", () => resolve(true)));
}
