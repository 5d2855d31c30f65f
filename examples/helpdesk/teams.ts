import { EnumCache } from "enumux";
import type { Database } from "./database.ts";

/** The lookup table of teams, and the enum that mirrors it. */
export class Teams {
  readonly Team = new EnumCache("Team", { ignoreCase: true, description: "Who handles a ticket" });
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    this.Team.replace(db.all("SELECT id, name FROM teams ORDER BY id") as { id: number; name: string }[]);
  }

  /** Validators, the API document and `/enums` all show the new team from the next request on. */
  add(name: string): { id: number; name: string } {
    const id = Number(this.#db.run("INSERT INTO teams (name) VALUES (?)", name).lastInsertRowid);
    this.Team.set(id, name);
    return { id, name };
  }
}
