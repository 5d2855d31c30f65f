// A mux leaves a server's upgrades alone until it has a route that takes them. That route's handler brings the code,
// so a server with no such route loads none of it.

import type { IncomingMessage, RequestListener, Server } from "node:http";
import { hostOf, readPath, splitTarget } from "../../routing/index.ts";
import { builtInOf, type UpgradeSite } from "./built-in.ts";
import type { Entry, Table } from "./table.ts";

const takerOf = (entry: Entry | undefined) =>
  entry?.kind === "route" ? builtInOf(entry.handler)?.takeUpgrades : undefined;

/** Brings a mux's servers and its first such route together, whichever comes first. */
export class Upgrades {
  readonly #table: Table;
  readonly #waiting = new Set<UpgradeSite>();
  #take: ((site: UpgradeSite) => void) | undefined;

  constructor(table: Table) {
    this.#table = table;
    table.onAdd = (entries) => {
      this.#take ??= entries.map(takerOf).find((take) => take);
      this.#offer();
    };
  }

  add(server: Server, listener: RequestListener): void {
    const site: UpgradeSite = { server, listener, takes: (req) => this.#takes(req) };
    const wait = () => {
      this.#waiting.add(site);
      this.#offer();
    };
    wait();
    // A mux may outlive many servers, as in tests, and must not hold on to those that have closed.
    server.on("close", () => {
      if (this.#waiting.delete(site)) server.once("listening", wait);
    });
  }

  #takes({ url = "/", headers }: IncomingMessage): boolean {
    const { authority = headers.host ?? "", path } = splitTarget(url);
    const found = this.#table.tree.find("GET", readPath(path).canonical, hostOf(authority));
    return takerOf(found?.value) !== undefined;
  }

  #offer(): void {
    if (!this.#take) return;
    for (const site of this.#waiting) this.#take(site);
    this.#waiting.clear();
  }
}
