import { EnumError, type EnumIssue, excerpt, fail, show } from "../issue.ts";
import { FEW, MAX_ALLOWED } from "../limits.ts";
import { BOOLEAN, checkDeclared, TEXT } from "../options.ts";
import type { Id, Member } from "./member.ts";
import { nearest, type Spelling, toSpellings } from "./suggest.ts";

/** How an enum reads values, and what it says of itself. */
export interface EnumOptions {
  /** Accept names and aliases in any case. */
  readonly ignoreCase?: boolean | undefined;
  /** Accept a declared id, as a number or in plain digits. */
  readonly acceptIds?: boolean | undefined;
  /** Members will be added, so clients are told to expect other names in responses. Requests stay strict. */
  readonly extensible?: boolean | undefined;
  readonly description?: string | undefined;
}

interface Lists {
  readonly members: readonly Member<Id>[];
  readonly names: readonly string[];
  readonly ids: readonly Id[];
  /** Each issue gets a copy. It is not frozen, since that makes both the copy and `JSON.stringify` slow. */
  readonly allowed: readonly string[];
  /** What suggestions are drawn from. */
  readonly sorted: readonly Spelling[];
}

const NOT_ASCII = /[^ -~]/;

/** Unicode case folding. The round trip through upper case joins ß with ss; it would also join Turkish ı with i. */
export const fold = (text: string) =>
  text.normalize().replace(/[^ı]+/g, (run) => run.toLowerCase().toUpperCase().toLowerCase());

/** The members of one enum, indexed every way that they are read. It holds the one parser. */
export class Table {
  readonly typeName: string;
  readonly options: EnumOptions;
  /** By the id in decimal, in declared order. */
  readonly byId = new Map<string, Member<Id>>();
  readonly #byKey = new Map<string, Member<Id>>();
  readonly #exact = new Map<string, Member<Id>>();
  readonly #loose = new Map<string, Member<Id>>();
  /** Every member while there are `FEW`, then none. */
  #few: Member<Id>[] = [];
  /** "a Status" or "an Order". */
  readonly #noun: string;
  #longest = 0;
  #lists: Lists | undefined;

  constructor(typeName: string, options: EnumOptions | undefined, members: Iterable<Member<Id>>) {
    if (typeof typeName !== "string" || !typeName) fail(`${show(typeName)} is not a type name.`);
    checkDeclared(typeName, options ?? {}, {
      ignoreCase: BOOLEAN,
      acceptIds: BOOLEAN,
      extensible: BOOLEAN,
      description: TEXT,
    });
    this.typeName = typeName;
    this.options = Object.freeze({ ...options });
    this.#noun = `${/^[aeio]/i.test(typeName) ? "an" : "a"} ${typeName}`;
    for (const member of members) this.add(member);
  }

  /** Adds a member, or throws and changes nothing. */
  add(member: Member<Id>): void {
    const { key, name, id, aliases } = member;
    const spellings = [name, ...aliases];
    const failIfTaken = (what: unknown, owner: Member<Id> | undefined) => {
      if (owner) fail(`${this.typeName}: ${show(what)} stands for both ${show(owner.name)} and ${show(name)}.`);
    };
    failIfTaken(id, this.withId(id));
    if (this.options.acceptIds) failIfTaken(id, this.find(`${id}`));
    for (const [i, text] of spellings.entries()) {
      failIfTaken(text, this.find(text));
      if (spellings.indexOf(text) < i) failIfTaken(text, member);
    }
    failIfTaken(key, this.#byKey.get(key));

    this.#byKey.set(key, member);
    this.byId.set(`${id}`, member);
    this.#few = this.byId.size > FEW ? [] : [...this.#few, member];
    for (const text of spellings) {
      this.#exact.set(text, member);
      this.#loose.set(this.#loosen(text), member);
      this.#longest = Math.max(this.#longest, text.length);
    }
    this.#lists = undefined;
  }

  #loosen(text: string): string {
    // ASCII has one form, and telling so is quicker than normalising.
    if (!NOT_ASCII.test(text)) return this.options.ignoreCase ? text.toLowerCase() : text;
    return this.options.ignoreCase ? fold(text) : text.normalize();
  }

  /** Whether a value is text short enough to be a spelling. Decomposing or folding grows one fourfold at most. */
  #fits(value: unknown): value is string {
    return typeof value === "string" && value.length <= this.#longest * 4;
  }

  /** Everything that is derived from the whole table, made on first use after a change. */
  get lists(): Lists {
    if (!this.#lists) {
      const members = Object.freeze([...this.byId.values()]);
      const names = Object.freeze(members.map(({ name }) => name));
      this.#lists = {
        members,
        names,
        ids: Object.freeze(members.map(({ id }) => id)),
        allowed: names.slice(0, MAX_ALLOWED),
        sorted: toSpellings(Array.from(this.#exact, ([text, { name }]) => [text, name])),
      };
    }
    return this.#lists;
  }

  /** The member with exactly this name. */
  named(value: unknown): Member<Id> | undefined {
    const member = typeof value === "string" ? this.#exact.get(value) : undefined;
    return member?.name === value ? member : undefined;
  }

  /** The member with this id, given as a number, a bigint or plain digits. */
  withId(value: unknown): Member<Id> | undefined {
    return Object(value) === value ? undefined : this.byId.get(String(value));
  }

  /** The parser: a name or alias as it is, then normalised and folded, then an id. */
  find(value: unknown, acceptIds?: boolean): Member<Id> | undefined {
    if (typeof value === "string") {
      for (const member of this.#few) {
        // Comparing text is a call into the engine, which the lengths mostly save.
        if (member.name.length === value.length && member.name === value) return member;
      }
      const exact = this.#exact.get(value);
      if (exact) return exact;
      const loose = this.#fits(value) ? this.#loose.get(this.#loosen(value)) : undefined;
      if (loose) return loose;
    }
    return (acceptIds ?? this.options.acceptIds) ? this.withId(value) : undefined;
  }

  /** Says why a value is not a member. */
  issue(value: unknown): EnumIssue {
    const { names, allowed, sorted } = this.lists;
    const suggestion = this.#fits(value) ? nearest(value.toLowerCase(), sorted) : undefined;
    let code: EnumIssue["code"] = "invalid_type";
    if (value === undefined) code = "required";
    else if (typeof value === "string" || (this.options.acceptIds && typeof value === "number")) code = "invalid_value";
    const words = value === undefined ? ["Expected", `${this.#noun}.`] : [show(value), "is not", `${this.#noun}.`];
    if (suggestion) words.push(`Did you mean "${suggestion}"?`);
    // `join` gives text in one piece. Text made with `+` takes `JSON.stringify` off its fast path, which triples its time.
    const message = words.join(" ");
    const allowedCount = names.length > MAX_ALLOWED ? names.length : undefined;
    return { code, received: excerpt(value), suggestion, allowed: allowed.slice(), allowedCount, message };
  }

  /** The member with exactly this name, or an `EnumError`. */
  get(name: unknown): Member<Id> {
    const member = this.named(name);
    if (!member) throw new EnumError(this.issue(name));
    return member;
  }
}
