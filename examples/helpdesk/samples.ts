import type { Teams } from "./teams.ts";
import type { Draft, Tickets } from "./tickets.ts";

const SAMPLES: Omit<Draft, "description">[] = [
  { title: "Invoice shows the wrong VAT rate", status: "closed", priority: "normal", team: "billing" },
  { title: "Sign-in fails with a passkey", status: "in_progress", priority: "urgent", team: "platform" },
  { title: "Export to CSV drops the last row", status: "open", priority: "high", team: "platform" },
  { title: "Card was charged twice", status: "open", priority: "urgent", team: "billing" },
  { title: "Dark mode, please", status: "open", priority: "low", team: null },
];

/** Fills a new database, so that there is something to look at. */
export function addSamples(teams: Teams, tickets: Tickets): void {
  for (const name of ["billing", "platform"]) teams.add(name);
  for (const sample of SAMPLES) tickets.create({ ...sample, description: "" });
}
