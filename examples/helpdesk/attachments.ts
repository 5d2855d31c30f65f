import type { Database } from "./database.ts";

export interface Attachment {
  name: string;
  type: string;
  bytes: Uint8Array;
}

/** A ticket has at most one file, which is deleted with it. */
export class Attachments {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  get(ticket: number): Attachment | undefined {
    const row = this.#db.get("SELECT name, type, bytes FROM attachments WHERE ticket = ?", ticket);
    return row ? { name: String(row.name), type: String(row.type), bytes: row.bytes as Uint8Array } : undefined;
  }

  /** Replaces any earlier file. Returns `false` if there is no such ticket. */
  set(ticket: number, { name, type, bytes }: Attachment): boolean {
    const sql = "REPLACE INTO attachments (ticket, name, type, bytes) SELECT id, ?, ?, ? FROM tickets WHERE id = ?";
    return this.#db.run(sql, [name, type, bytes, ticket]).changes > 0;
  }
}
