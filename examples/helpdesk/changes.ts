import { EventEmitter, once } from "node:events";
import type { Database } from "./database.ts";
import { Status } from "./enums.ts";

/** A ticket was filed, changed or deleted. It had no status before it was filed, and has none once it is deleted. */
export interface Change {
  id: number;
  ticket: number;
  from: Status | null;
  to: Status | null;
}

type Row = { id: number; ticket: number; old_status: number | null; new_status: number | null };

const statuses = Status.codec("id");

/**
 * The table of changes, which triggers fill. Each follower reads it at its own pace, so a slow follower needs no
 * queue, and a follower that reconnects misses nothing.
 */
export class Changes {
  readonly #db: Database;
  readonly #followers = new EventEmitter().setMaxListeners(0);

  constructor(db: Database) {
    this.#db = db;
  }

  lastId(): number {
    return Number(this.#db.get("SELECT max(id) AS id FROM changes")?.id ?? 0);
  }

  /** Call it after each write to the tickets. */
  wake(): void {
    this.#followers.emit("change");
  }

  #page(after: number, wanted: readonly Status[]): Change[] {
    const ids = wanted.map((name) => statuses.toDb(name));
    const list = `(${ids.map(() => "?")})`;
    const sql = `SELECT * FROM changes WHERE id > ? AND (old_status IN ${list} OR new_status IN ${list}) ORDER BY id`;
    return (this.#db.all(`${sql} LIMIT 100`, [after, ...ids, ...ids]) as Row[]).map((row) => ({
      id: row.id,
      ticket: row.ticket,
      from: statuses.fromDb(row.old_status),
      to: statuses.fromDb(row.new_status),
    }));
  }

  /** Yields each change after the given id whose old or new status is wanted, and waits for more until the signal aborts. */
  async *follow(after: number, wanted: readonly Status[], signal: AbortSignal): AsyncGenerator<Change> {
    let seen = after;
    while (!signal.aborted) {
      const page = this.#page(seen, wanted);
      seen = page.at(-1)?.id ?? this.lastId();
      // Nothing is awaited between an empty page and this wait, so no change can fall between them.
      if (page.length === 0) await once(this.#followers, "change", { signal });
      else yield* page;
    }
  }
}
