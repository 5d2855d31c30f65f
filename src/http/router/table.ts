// A mux keeps its routes and scopes in one table. Mounting copies a child's entries into the parent's table, with the
// prefix and the parent's middleware applied, and does the same for each entry that the child gains later.
// A request therefore meets one tree, however deep the mounts go.

import { join, NO_PREFIX, Overlaps, type Pattern, SetupError, Tree } from "../../routing/index.ts";
import type { Settings } from "../context/context.ts";
import type { Handler, Middleware } from "../context/handler.ts";
import { compose } from "./chain.ts";
import { inheritSettings, type MuxOptions, toSettings, withBodyLimit } from "./settings.ts";

interface Placed {
  readonly pattern: Pattern;
  /** The `use` stack of each mux on the way, outermost first. They are live: a router with no routes may yet gain more. */
  readonly stacks: readonly (readonly Middleware[])[];
  readonly settings: Settings;
}

export interface Route extends Placed {
  readonly kind: "route" | "listener";
  readonly method: string;
  /** The handler as it was registered. */
  readonly handler: Handler;
  /** The handler inside all of its middleware. */
  readonly run: Handler;
  /** The mount that brought it here. */
  readonly origin: Mount | undefined;
}

/** A group or a mount, whose middleware the automatic responses below its prefix run through. */
export interface Scope extends Placed {
  readonly kind: "scope";
  readonly nesting: number;
  readonly fence: boolean;
}

export type Entry = Route | Scope;

/** A route's middleware, outermost first, and then its handler. */
export const partsOf = ({ stacks, handler }: Route): Function[] => [...stacks.flat(), handler];

interface Mount {
  readonly parent: Table;
  readonly prefix: Pattern;
  readonly stack: readonly Middleware[];
  readonly nesting: number;
}

function lift(entry: Entry, mount: Mount): Entry {
  const placed: Placed = {
    pattern: join(mount.prefix, entry.pattern),
    stacks: [mount.stack, ...entry.stacks],
    settings: inheritSettings(withBodyLimit(mount.parent.settings, mount.stack), entry.settings),
  };
  return entry.kind === "scope"
    ? { kind: "scope", ...placed, nesting: mount.nesting + entry.nesting, fence: entry.fence || entry.nesting === 0 }
    : { ...entry, ...placed, run: compose(mount.stack, entry.run), origin: mount };
}

export class Table {
  readonly settings: Settings;
  readonly entries: Entry[] = [];
  tree = new Tree<Route, Scope>();
  /** Hears of the entries that this table gains, those of its mounts included. */
  onAdd: ((entries: readonly Entry[]) => void) | undefined;
  #overlaps: Overlaps | undefined;
  readonly #mounts: Mount[] = [];

  constructor(options: MuxOptions, stack: readonly Middleware[]) {
    this.settings = toSettings(options);
    this.#overlaps = options.overlaps === "leftmost-literal" ? undefined : new Overlaps();
    this.add([
      { kind: "scope", pattern: NO_PREFIX, stacks: [stack], settings: this.settings, nesting: 0, fence: false },
    ]);
  }

  /** Adds all of these, here and wherever this table is mounted, or throws and adds none. */
  add(entries: readonly Entry[]): void {
    const sizes = new Map<Table, number>();
    try {
      this.#spread(entries, sizes);
    } catch (error) {
      for (const [table, size] of sizes) table.#keepFirst(size);
      throw error;
    }
    for (const [table, size] of sizes) table.onAdd?.(table.entries.slice(size));
  }

  mount(child: Table, place: Omit<Mount, "parent">): void {
    if (this.#isWithin(child)) throw new SetupError("invalid_mount", "A ServeMux cannot be mounted inside itself.");
    const mount = { ...place, parent: this };
    this.add(child.entries.map((entry) => lift(entry, mount)));
    child.#mounts.push(mount);
  }

  #isWithin(table: Table): boolean {
    return this === table || this.#mounts.some(({ parent }) => parent.#isWithin(table));
  }

  #spread(entries: readonly Entry[], sizes: Map<Table, number>): void {
    if (!sizes.has(this)) sizes.set(this, this.entries.length);
    for (const entry of entries) this.#insert(entry);
    for (const mount of this.#mounts) {
      mount.parent.#spread(
        entries.map((entry) => lift(entry, mount)),
        sizes,
      );
    }
  }

  #insert(entry: Entry): void {
    if (entry.kind === "scope") {
      this.tree.addScope(entry);
    } else {
      this.tree.addRoute(entry);
      this.#overlaps?.add(entry);
    }
    this.entries.push(entry);
  }

  /** Undoes by building again. That is slow, but only a mistake leads here, and the tree needs no removal. */
  #keepFirst(size: number): void {
    this.tree = new Tree();
    this.#overlaps &&= new Overlaps();
    for (const entry of this.entries.splice(0).slice(0, size)) this.#insert(entry);
  }
}
