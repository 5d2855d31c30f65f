// Follows one value from the side that sends it to the side that receives it, and finds each name that the first may
// send and the second does not know. In a request the old client sends, and in a response the mux does.

import { show } from "../error.ts";
import { type Branch, checkDepth, onlyName } from "./branch.ts";

interface Findings {
  /** Names that do not arrive. `undefined` stands for any string. */
  unknown(place: string, names: readonly string[] | undefined): void;
  /** What could not be compared, and why. */
  skipped(place: string, why: string): void;
}

const step = (name: string) => (/^[\w$-]+$/.test(name) ? `.${name}` : `[${show(name)}]`);

const isHolder = (branch: Branch) => branch.is("object") || branch.is("array");
const isAnything = (branch: Branch) => branch.admits("object") && !isHolder(branch);

/** The properties that tell a variant from the others, each with its one name. */
function tagsOf(branch: Branch): [property: string, name: string][] {
  return branch.propertyNames.flatMap((property) => {
    const name = onlyName(branch.property(property));
    return name === undefined ? [] : [[property, name]];
  });
}

export class Flow {
  readonly #direction: "request" | "response";
  readonly #findings: Findings;
  readonly #ids = new Map<object, number>();
  /** The pairs of named schemas that have been compared. One may hold itself, or be used many times over. */
  readonly #seen = new Set<string>();
  #depth = 0;

  constructor(direction: "request" | "response", findings: Findings) {
    this.#direction = direction;
    this.#findings = findings;
  }

  /** `received` is `undefined` where the receiver does not look at the value. */
  compare(sent: readonly Branch[] | undefined, received: readonly Branch[] | undefined, place: string): void {
    if (!sent) return;
    if (!received) {
      const isDropped = this.#direction === "request" && sent.some(({ names }) => names?.length);
      if (isDropped) this.#findings.skipped(place, "the mux does not read it");
      return;
    }
    this.#names(sent, received, place);
    if (this.#direction === "response" && sent.some(isAnything) && received.some(isHolder)) {
      this.#findings.skipped(place, "the mux declares no shape for it");
    }
    checkDepth(++this.#depth);
    for (const branch of sent) {
      if (branch.is("array") && this.#isNew(branch, received)) this.#list(branch, received, place);
      else if (branch.is("object") && this.#isNew(branch, received)) this.#object(branch, received, place);
    }
    this.#depth--;
  }

  #isNew(branch: Branch, received: readonly Branch[]): boolean {
    const idOf = (part: object) => {
      if (!this.#ids.has(part)) this.#ids.set(part, this.#ids.size);
      return this.#ids.get(part);
    };
    const key = [branch, ...received].map(({ parts }) => parts.filter((part) => !part.$ref).map(idOf)).join(" ");
    if (this.#seen.has(key)) return false;
    this.#seen.add(key);
    return true;
  }

  #names(sent: readonly Branch[], received: readonly Branch[], place: string): void {
    const cache = [...sent, ...received].find((branch) => branch.emptyCache)?.emptyCache;
    const takesAny = received.some((branch) => !branch.names && branch.admits("string"));
    if (takesAny) return;
    if (cache) {
      this.#findings.skipped(place, `the cache ${show(cache.typeName)} is empty`);
      return;
    }
    const isEnum = received.some(({ names }) => names?.length);
    // A response that was no enum has no names to widen.
    if (this.#direction === "response" && !isEnum) return;
    const offered = new Set(sent.flatMap(({ names = [] }) => names));
    const unknown = [...offered].filter((name) => !received.some((branch) => branch.takes(name)));
    if (unknown.length) this.#findings.unknown(place, unknown);
    if (!isEnum || !sent.some((branch) => !branch.names && branch.admits("string"))) return;
    if (this.#direction === "response") this.#findings.unknown(place, undefined);
    else this.#findings.skipped(place, "the clients may send any string, and the mux takes only names");
  }

  /** What any of these receivers takes at one place within it. */
  #gather(receivers: readonly Branch[], pick: (branch: Branch) => Branch[] | undefined): Branch[] | undefined {
    const found = receivers.map(pick);
    return found.length && found.every((branches) => !branches) ? undefined : found.flatMap((all) => all ?? []);
  }

  #list(sent: Branch, received: readonly Branch[], place: string): void {
    const lists = received.filter((branch) => branch.admits("array"));
    const length = Math.max(sent.tupleLength, ...lists.map((list) => list.tupleLength));
    for (let i = 0; i <= length; i++) {
      const items = this.#gather(lists, (list) => list.items(i));
      this.compare(sent.items(i), items, `${place}[${i < length ? i : ""}]`);
    }
  }

  #object(sent: Branch, received: readonly Branch[], place: string): void {
    const objects = received.filter((branch) => branch.admits("object"));
    const tags = tagsOf(sent);
    let receivers = objects;
    let isKnown = !tags.length || objects.length < 2;
    for (const [property, name] of tags) {
      const fitting = receivers.filter((object) => object.property(property)?.some((tag) => tag.takes(name)) ?? true);
      if (!fitting.length) continue;
      receivers = fitting;
      isKnown = true;
    }
    // A key of a record may be a named field to the receiver.
    const sentKeys = sent.keys();
    const keyed = receivers.flatMap((object) =>
      object.propertyNames.filter((name) => sentKeys?.some((key) => key.takes(name))),
    );
    // Of a variant that the receiver lacks, only the tag has anything to be compared with.
    for (const name of isKnown ? new Set([...sent.propertyNames, ...keyed]) : tags.map(([property]) => property)) {
      const field = this.#gather(receivers, (object) => object.property(name));
      this.compare(sent.property(name), field, place + step(name));
    }
    if (!isKnown) return;
    const keys = this.#gather(receivers, (object) => object.keys());
    const values = this.#gather(receivers, (object) => object.values());
    this.compare(sentKeys, keys, `${place}, as a key`);
    this.compare(sent.values(), values, `${place}.*`);
  }
}
