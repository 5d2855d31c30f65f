import { createHash, randomBytes } from "node:crypto";
import type { Database } from "./database.ts";
import { Permission, type Permissions } from "./enums.ts";

export interface Agent {
  id: number;
  name: string;
  permissions: Permissions;
}

const masks = Permission.codec("id");

export const newToken = () => randomBytes(24).toString("base64url");

// Only hashes are stored and compared, so neither the file nor the time of a comparison gives a token away.
const hash = (token: string) => createHash("sha256").update(token).digest("hex");

const toAgent = (row: Record<string, unknown>): Agent => ({
  id: Number(row.id),
  name: String(row.name),
  permissions: masks.fromDb(Number(row.permissions)),
});

/** The people who work on tickets. The holder of `adminToken` has every permission, and has no row in the table. */
export class Agents {
  readonly #db: Database;
  readonly #adminHash: string;

  constructor(db: Database, adminToken: string) {
    this.#db = db;
    this.#adminHash = hash(adminToken);
  }

  withToken(token: string): Agent | undefined {
    if (hash(token) === this.#adminHash) return { id: 0, name: "admin", permissions: [...Permission.names] };
    const row = this.#db.get("SELECT * FROM agents WHERE token_hash = ?", hash(token));
    return row ? toAgent(row) : undefined;
  }

  list(): Agent[] {
    return this.#db.all("SELECT * FROM agents ORDER BY id").map(toAgent);
  }

  add(name: string, permissions: Permissions): Agent & { token: string } {
    const token = newToken();
    const sql = "INSERT INTO agents (name, token_hash, permissions) VALUES (?, ?, ?)";
    const { lastInsertRowid } = this.#db.run(sql, [name, hash(token), masks.toDb(permissions)]);
    return { id: Number(lastInsertRowid), name, permissions, token };
  }

  delete(id: number): boolean {
    return this.#db.run("DELETE FROM agents WHERE id = ?", id).changes > 0;
  }
}
