import { EnumError, type EnumIssue, excerpt, fail, type Result, show } from "./issue.ts";
import { freeze, type Id, type Member, type MemberOptions, toMember } from "./member.ts";
import { nearest } from "./suggest.ts";

/** How an enum reads values, and what it says of itself. */
export interface EnumOptions {
  /** Accept names and aliases in any case. */
  readonly ignoreCase?: boolean;
  /** Accept a declared id, as a number or in plain digits. */
  readonly acceptIds?: boolean;
  readonly description?: string;
}

interface Lists {
  readonly members: readonly Member<Id>[];
  readonly names: readonly string[];
  readonly ids: readonly Id[];
  readonly allowed: readonly string[];
  /** Names by each spelling in lower case, and those spellings sorted: what suggestions are drawn from. */
  readonly byLowerCase: Map<string, string>;
  readonly sorted: readonly string[];
}

const MAX_ALLOWED = 20;

/** Unicode case folding. The round trip through upper case joins ß with ss; it would also join Turkish ı with i. */
export const fold = (text: string) =>
  text.normalize().replace(/[^ı]+/g, (run) => run.toLowerCase().toUpperCase().toLowerCase());

/** The members of one enum, indexed every way that they are read. It holds the one parser. */
export class Table {
  readonly typeName: string;
  readonly options: EnumOptions;
  /** By the id in decimal, in declared order. */
  readonly byId = new Map<string, Member<Id>>();
  readonly #exact = new Map<string, Member<Id>>();
  readonly #loose = new Map<string, Member<Id>>();
  readonly #keys = new Set<string>();
  #longest = 0;
  #lists: Lists | undefined;

  constructor(typeName: string, options: EnumOptions, members: Iterable<MemberOptions<Id> | Member<Id>>) {
    const { ignoreCase, acceptIds, description, ...unknown } = options;
    if (typeof typeName !== "string" || !typeName) fail("invalid_definition", `${show(typeName)} is not a type name.`);
    for (const option in unknown) fail("invalid_definition", `${typeName} has the unknown option ${show(option)}.`);
    this.typeName = typeName;
    this.options = freeze({ ...options });
    for (const member of members) this.add(member as MemberOptions<Id>);
  }

  /** Adds a member, or throws and changes nothing. */
  add(options: MemberOptions<Id>): void {
    const member = toMember(this.typeName, options);
    const { key, name, id, aliases } = member;
    const spellings = [name, ...aliases];
    const claim = (what: unknown, owner?: { name: string } | false) =>
      owner &&
      fail("invalid_definition", `${this.typeName}: ${show(what)} stands for both "${owner.name}" and "${name}".`);
    claim(id, this.byId.get(`${id}`) ?? (!!this.options.acceptIds && this.find(`${id}`)));
    spellings.forEach((text, i) => void claim(text, this.find(text) ?? (spellings.indexOf(text) < i && member)));
    claim(key, this.#keys.has(key) && this.lists.members.find((other) => other.key === key));
    this.#keys.add(key);
    this.byId.set(`${id}`, member);
    for (const text of spellings) {
      this.#exact.set(text, member);
      this.#loose.set(this.#loosen(text), member);
      this.#longest = Math.max(this.#longest, text.length);
    }
    this.#lists = undefined;
  }

  #loosen(text: string): string {
    return this.options.ignoreCase ? fold(text) : text.normalize();
  }

  /** Whether a value is text short enough to be a spelling. Decomposing or folding grows one fourfold at most. */
  #fits(value: unknown): value is string {
    return typeof value === "string" && value.length <= this.#longest * 4;
  }

  #list(): Lists {
    const members = freeze([...this.byId.values()]);
    const names = freeze(members.map((member) => member.name));
    const byLowerCase = new Map([...this.#exact].map(([text, member]) => [text.toLowerCase(), member.name]));
    return {
      members,
      names,
      ids: freeze(members.map((member) => member.id)),
      allowed: freeze(names.slice(0, MAX_ALLOWED)),
      byLowerCase,
      sorted: [...byLowerCase.keys()].sort(),
    };
  }

  /** Everything that is derived from the whole table, made on first use after a change. */
  get lists(): Lists {
    this.#lists ??= this.#list();
    return this.#lists;
  }

  /** The member with exactly this name. */
  named(value: unknown): Member<Id> | undefined {
    const member = this.#exact.get(value as string);
    return member?.name === value ? member : undefined;
  }

  /** The member with this id, given as a number, a bigint or plain digits. */
  withId(value: unknown): Member<Id> | undefined {
    return Object(value) === value ? undefined : this.byId.get(String(value));
  }

  /** The parser: a name or alias as it is, then normalised and folded, then an id. */
  find(value: unknown, acceptIds = this.options.acceptIds): Member<Id> | undefined {
    return (
      this.#exact.get(value as string) ??
      (this.#fits(value) ? this.#loose.get(this.#loosen(value)) : undefined) ??
      (acceptIds ? this.withId(value) : undefined)
    );
  }

  check(value: unknown): Result<string> {
    const member = this.find(value);
    return member ? { value: member.name } : { issues: [this.issue(value)] };
  }

  /** Says why a value is not a member. */
  issue(value: unknown): EnumIssue {
    const { names, allowed, byLowerCase, sorted } = this.lists;
    const kind = `${/^[aeio]/i.test(this.typeName) ? "an" : "a"} ${this.typeName}`;
    const suggestion = this.#fits(value) ? byLowerCase.get(nearest(value.toLowerCase(), sorted) ?? "") : undefined;
    const wellTyped = typeof value === "string" || (this.options.acceptIds && typeof value === "number");
    return {
      code: value === undefined ? "required" : wellTyped ? "invalid_value" : "invalid_type",
      received: excerpt(value),
      suggestion,
      allowed,
      allowedCount: names.length > MAX_ALLOWED ? names.length : undefined,
      message:
        value === undefined
          ? `Expected ${kind}.`
          : `${show(value)} is not ${kind}.${suggestion ? ` Did you mean "${suggestion}"?` : ""}`,
    };
  }

  refuse(value: unknown): never {
    throw new EnumError(this.issue(value));
  }

  /** The member with exactly this name, or an `EnumError`. */
  get(name: unknown): Member<Id> {
    return this.named(name) ?? this.refuse(name);
  }
}
