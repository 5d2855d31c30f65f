import type { EnumIssue } from "../../schema/index.ts";

/** Text that cannot be read as what its field declares. */
export class Unreadable {
  readonly issue: EnumIssue;
  /** The keys that lead to the place, from the field. */
  readonly keys: PropertyKey[] = [];

  constructor(issue: EnumIssue) {
    this.issue = issue;
  }

  under(key: PropertyKey): this {
    this.keys.unshift(key);
    return this;
  }
}

export const invalidType = (message: string): Unreadable => new Unreadable({ code: "invalid_type", message });
