// Compares an object with those that may receive it: first by its tag, if they are variants, and then field by field.

import { type Branch, listedIn, namesIn, type Primitive } from "./branch.ts";
import {
  type Change,
  countBreaks,
  type Finding,
  found,
  isAboutNames,
  nearest,
  notCompared,
  under,
} from "./findings.ts";
import { entryRange, sentEntryRange } from "./ranges.ts";
import { compareRanges, compareUnread } from "./rules.ts";
import { type Channel, mergedNames, takes } from "./values.ts";

/** What the comparison of an object asks of the flow that it is a part of. */
export interface Comparer extends Channel {
  compare(sent: readonly Branch[], received: readonly Branch[]): Finding[];
}

const ANY_KEY = { type: "string" };

const change = (code: Change["code"], text: string) => [found({ code, text })];

const isMarked = (branches: readonly Branch[] | undefined, keyword: string) =>
  !!branches?.some((branch) => branch.all(keyword).includes(true));

/** The mux ignores what the clients send here. */
export const notRead = (sent: readonly Branch[]): Finding[] => [
  notCompared("the mux does not read it", namesIn(sent).length ? "both" : "whole"),
];

/** What a receiver takes under a name. It is `undefined` if the receiver ignores that name. */
function receivedAt(receiver: Branch, name: string, channel: Channel): readonly Branch[] | undefined {
  const isKey = () => receiver.keys()?.some((key) => takes(key, name, channel)) ?? true;
  return receiver.field(name) ?? (isKey() ? receiver.others() : []);
}

/** What a sender may give under a name, as a field or as a key of a record. It never sends an alias. */
function sentAt(sent: Branch, name: string, channel: Channel): readonly Branch[] {
  const isKey = () => sent.keys()?.some((key) => key.values?.includes(name) ?? takes(key, name, channel)) ?? true;
  return sent.field(name) ?? (isKey() ? sent.others() : undefined) ?? [];
}

/** One sent object and one receiver. */
class Pair {
  readonly #flow: Comparer;
  readonly #sent: Branch;
  readonly #receiver: Branch;
  readonly #promised: ReadonlySet<string>;
  readonly #required: ReadonlySet<string>;

  constructor(flow: Comparer, sent: Branch, receiver: Branch) {
    this.#flow = flow;
    this.#sent = sent;
    this.#receiver = receiver;
    this.#promised = sent.required;
    this.#required = receiver.required;
  }

  /** The values of `tags` have been compared already. `siblings` are the other objects that go to this receiver. */
  compare(tags: readonly string[], siblings: readonly Branch[]): Finding[] {
    const { direction, isText } = this.#flow;
    const [sent, receiver] = [this.#sent, this.#receiver];
    const hasNoShape = !sent.all("properties").length && !sent.others();
    if (direction === "response" && hasNoShape && (receiver.fieldNames.length || receiver.others())) {
      return [notCompared("the mux declares no fields for it")];
    }
    const names = new Set([...sent.fieldNames, ...receiver.fieldNames, ...this.#required]);
    return [
      ...[...names].flatMap((field) => under({ field }, this.#field(field, tags.includes(field), siblings))),
      ...this.#others(),
      ...compareRanges(
        direction,
        sentEntryRange(sent, direction, isText),
        entryRange(receiver, direction),
        "number of entries",
      ),
      ...compareUnread(sent, receiver),
    ];
  }

  #field(name: string, isTag: boolean, siblings: readonly Branch[]): Finding[] {
    const flow = this.#flow;
    const sent = sentAt(this.#sent, name, flow);
    const received = receivedAt(this.#receiver, name, flow);
    const isMissed = this.#required.has(name) && !this.#promised.has(name);
    if (!sent.length) return this.#absent(name, isMissed, siblings);
    if (!received) return flow.direction === "request" && !isMarked(sent, "readOnly") ? notRead(sent) : [];
    if (!received.length) return this.#unknown(sent);
    const findings = isTag ? [] : flow.compare(sent, received);
    return isMissed ? [...this.#missed(), ...findings] : findings;
  }

  #missed(): Finding[] {
    if (this.#flow.direction === "request") return change("field_required", "is now required");
    return change("field_optional", "may now be absent");
  }

  /** A field that the receiver names, and this object never has. */
  #absent(name: string, isMissed: boolean, siblings: readonly Branch[]): Finding[] {
    if (this.#flow.direction === "request" || siblings.some((sibling) => sibling.field(name))) {
      return isMissed ? this.#missed() : [];
    }
    const expected = this.#receiver.field(name);
    // A problem has `errors` only for as long as a validator responds with this status.
    const isOptionalInProblem = !isMissed && !!this.#sent.role("problem");
    const isExpected = (isMissed || !!expected?.length) && !isMarked(expected, "writeOnly") && !isOptionalInProblem;
    return isExpected ? change("field_removed", "is gone") : [];
  }

  /** A field that is sent, and that the receiver rules out. */
  #unknown(sent: readonly Branch[]): Finding[] {
    if (this.#flow.direction === "request") {
      return [
        ...change("field_rejected", "is now rejected as unknown"),
        ...this.#flow.compare(sent, []).filter(isAboutNames),
      ];
    }
    if (this.#receiver.keys()) return change("value_widened", "is a key that the clients do not know");
    // zod closes every object that it gives, which says how it filters, and is no promise that a field is never added.
    if (this.#sent.others()?.length === 0) return [];
    return change("field_added", "is new, and the clients' document allows no other fields");
  }

  /** The entries that neither side names. */
  #others(): Finding[] {
    const flow = this.#flow;
    const [sent, receiver] = [this.#sent, this.#receiver];
    const [values, received] = [sent.others(), receiver.others()];
    if (!values) return received ? this.#undeclared(received) : [];
    const isNamed = (key: Primitive) => receiver.field(`${key}`) !== undefined;
    const listed = listedIn(sent.keys());
    if (!values.length || (listed?.length && listed.every(isNamed))) return [];
    if (!received) return flow.direction === "request" ? under(".*", notRead(values)) : [];
    return received.length ? this.#entries(values, received) : under(".*", this.#unknown(values));
  }

  #entries(values: readonly Branch[], received: readonly Branch[]): Finding[] {
    const flow = this.#flow;
    const keysOf = (object: Branch) => object.keys() ?? object.side.branchesOf(ANY_KEY);
    const [keys, taken] = [keysOf(this.#sent), keysOf(this.#receiver)];
    const merged = flow.direction === "request" ? mergedNames(keys, taken) : [];
    return [
      ...under(", as a key", [...flow.compare(keys, taken), ...merged]),
      ...under(".*", flow.compare(values, received)),
    ];
  }

  /** The sender's schema allows any other field, and the receiver has a rule for those. */
  #undeclared(received: readonly Branch[]): Finding[] {
    const anything = this.#sent.side.branchesOf();
    if (this.#flow.direction === "request") {
      const isRejected = !received.length || countBreaks(this.#entries(anything, received)) > 0;
      return isRejected ? change("field_rejected", "now rejects unknown fields") : [];
    }
    // The mux filters a response, unless its schema says that it keeps other fields.
    if (!this.#sent.all("additionalProperties").length) return [];
    return received.length ? this.#entries(anything, received) : under(".*", this.#unknown(anything));
  }
}

/** The field whose value best tells the receivers apart, if any does. */
function tagOf(sent: Branch, receivers: readonly Branch[], used: readonly string[]): string | undefined {
  const candidates = [...sent.required].filter((name) => !used.includes(name) && listedIn(sent.field(name))?.length);
  const scoreOf = (name: string) => receivers.filter((receiver) => listedIn(receiver.field(name))?.length === 1).length;
  const [best] = candidates.map((name) => ({ name, score: scoreOf(name) })).sort((a, b) => b.score - a.score);
  return best?.score ? best.name : undefined;
}

/** `all` has every branch that may be sent in the object's place. */
export function compareObjects(
  flow: Comparer,
  sent: Branch,
  received: readonly Branch[],
  all: readonly Branch[],
): Finding[] {
  const objects = all.filter((branch) => branch.isOpenTo("object"));
  const isUnion = objects.length > 1 || received.length > 1;
  // One object that became variants still gives a field if one of them does.
  const siblings = received.length === 1 ? objects : [];

  function byTag(receivers: readonly Branch[], tags: readonly string[]): Finding[] {
    const tag = isUnion && (!tags.length || receivers.length > 1) ? tagOf(sent, receivers, tags) : undefined;
    if (tag === undefined) {
      return nearest(receivers.map((receiver) => () => new Pair(flow, sent, receiver).compare(tags, siblings)));
    }
    const field = sent.field(tag) ?? [];
    const taken = receivers.map((receiver) => receivedAt(receiver, tag, flow));
    // The tag's values, grouped by the receivers that take them.
    const groups = new Map<string, { value: Primitive; takers: Branch[] }>();
    for (const value of listedIn(field) ?? []) {
      const fits = taken.map((branches) => branches?.some((branch) => takes(branch, value, flow)) ?? true);
      if (!groups.has(`${fits}`)) groups.set(`${fits}`, { value, takers: receivers.filter((_, i) => fits[i]) });
    }
    return [...groups.values()].flatMap(({ value, takers }) => {
      // Of a variant that the receiver lacks, only the tag has anything to be compared with.
      if (!takers.length)
        return under(
          { field: tag },
          flow.compare(
            field,
            taken.flatMap((branches) => branches ?? []),
          ),
        );
      const variant = `${/^[\w$-]+$/.test(tag) ? tag : JSON.stringify(tag)} is ${JSON.stringify(value)}`;
      return byTag(takers, [...tags, tag]).map((finding) => ({ ...finding, variants: [variant, ...finding.variants] }));
    });
  }

  return byTag(received, []);
}
