// Names go on the wire and ids in the database. `enumux check` fails if a change here would strand stored rows.

import { defineEnum, defineFlags, type Infer } from "enumux";

export const Status = defineEnum(
  "Status",
  {
    open: { id: 1, description: "Nobody has taken it yet", labels: { en: "Open", de: "Offen" } },
    inProgress: {
      id: 2,
      name: "in_progress",
      aliases: ["wip"],
      description: "Being worked on",
      labels: { en: "In progress", de: "In Arbeit" },
    },
    closed: { id: 3, description: "Solved or dropped", labels: { en: "Closed", de: "Geschlossen" } },
  },
  { ignoreCase: true, description: "Where a ticket stands" },
);
export type Status = Infer<typeof Status>;

// Tickets sort by these ids. The gaps leave room for a priority in between.
export const Priority = defineEnum("Priority", { low: 10, normal: 20, high: 30, urgent: 40 }, { ignoreCase: true });
export type Priority = Infer<typeof Priority>;

export const Sort = defineEnum("Sort", ["created", "priority", "status"], { description: "What a list is ordered by" });
export type Sort = Infer<typeof Sort>;

export const Order = defineEnum("Order", ["asc", "desc"], { ignoreCase: true });
export type Order = Infer<typeof Order>;

export const Permission = defineFlags(
  "Permission",
  {
    edit: { id: 1, description: "Change tickets" },
    delete: { id: 2, description: "Delete tickets" },
    admin: { id: 4, description: "Manage teams and agents" },
  },
  { description: "What an agent may do" },
);
export type Permissions = Infer<typeof Permission>;
