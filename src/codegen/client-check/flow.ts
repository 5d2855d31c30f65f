// Follows one value from the side that sends it to the side that receives it, and finds what the first may send and
// the second does not take. In a request the old client sends, and in a response the mux does.
//
// Each side is a list of branches, and each sent branch needs one received branch that takes all of it. Where several
// might, each is tried, and the findings are those of the nearest.

import { show } from "../error.ts";
import { type Branch, checkDepth, namesIn, type Type } from "./branch.ts";
import {
  type Direction,
  type Finding,
  isAboutNames,
  NO_SHAPE,
  nearest,
  notCompared,
  type Step,
  severityOf,
  under,
} from "./findings.ts";
import { type Comparer, compareObjects } from "./objects.ts";
import { isUnique, itemRange, sentItemRange } from "./ranges.ts";
import { compareRanges, compareUnread, mismatch } from "./rules.ts";
import { compareCountable, mergedNames, openComparisons, splitText, unlistedString, unreceived } from "./values.ts";

/** In a multipart body the fields are text, and an object within one may be JSON. */
export type Encoding = "json" | "text" | "multipart";

/** An object takes more of the stack than a list does. */
const MAX_OBJECT_DEPTH = 200;

const OPEN_TYPES: readonly Type[] = ["string", "number", "bigint", "file", "array", "object"];

const isHolder = (branch: Branch) => !branch.isAnything && (branch.isOpenTo("object") || branch.isOpenTo("array"));

/** A named schema that is used many times over is reported at its first place. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const seen = new Set<unknown>();
  return findings.filter(({ change }) => !seen.has(change) && seen.add(change));
}

/** All that an object or a list holds. */
function contentsOf(branch: Branch, type: Type): [Step, readonly Branch[] | undefined][] {
  if (type === "array") {
    const tuple = Array.from({ length: branch.tupleLength }, (_, i): [Step, Branch[]] => [`[${i}]`, branch.items(i)]);
    return [...tuple, ["[]", branch.items()]];
  }
  const fields = branch.fieldNames.map((field): [Step, Branch[] | undefined] => [{ field }, branch.field(field)]);
  return [...fields, [", as a key", branch.keys()], [".*", branch.others()]];
}

export class Flow implements Comparer {
  readonly direction: Direction;
  readonly #encoding: Encoding;
  /** The findings for each pair of objects or lists. A pair that holds itself is taken to match while it is compared. */
  readonly #results = new Map<string, Finding[] | "in progress">();
  /** The pairs that were taken to match. */
  readonly #assumed = new Set<string>();
  /** One object, so that it is reported once. */
  readonly #opaque = notCompared("its schema has no JSON Schema form");
  #depth = 0;
  #objectDepth = 0;

  constructor(direction: Direction, encoding: Encoding = "json") {
    this.direction = direction;
    this.#encoding = encoding;
  }

  get isText(): boolean {
    return this.#encoding === "text" || (this.#encoding === "multipart" && this.#objectDepth < 2);
  }

  /**
   * Compares a whole value. A pair that was taken to match may turn out not to, and its findings may be dropped with a
   * union's branch while a result that relied on it is kept. Then the comparison is run again, knowing of that pair.
   */
  run(sent: readonly Branch[], received: readonly Branch[]): Finding[] {
    for (;;) {
      this.#assumed.clear();
      const findings = this.compare(sent, received);
      const isWorse = (key: string) => {
        const result = this.#results.get(key);
        return Array.isArray(result) && severityOf(result) > severityOf(findings);
      };
      if (![...this.#assumed].some(isWorse)) return findings;
      for (const key of this.#results.keys()) if (!isWorse(key)) this.#results.delete(key);
    }
  }

  compare(sent: readonly Branch[], received: readonly Branch[]): Finding[] {
    checkDepth(++this.#depth);
    const isOpaque = [...sent, ...received].some((branch) => branch.role("opaque"));
    const findings = this.#withoutShape(sent, received, isOpaque) ?? this.#values(sent, received);
    this.#depth--;
    return withoutRepeats(isOpaque ? [this.#opaque, ...findings] : findings);
  }

  /** The findings if one side allows anything, as a schema that JSON Schema cannot express also seems to. */
  #withoutShape(sent: readonly Branch[], received: readonly Branch[], isOpaque: boolean): Finding[] | undefined {
    const sendsAnything = sent.some(({ isAnything }) => isAnything);
    const open = received.find(({ isAnything }) => isAnything);
    if (open) {
      const isLost = this.direction === "request" && sent.length > 0 && !sendsAnything && !isOpaque;
      return isLost ? [notCompared(NO_SHAPE)] : sent.flatMap((branch) => this.#rulesOfAnything(branch, open));
    }
    if (this.direction === "request" || !sendsAnything) return undefined;
    const names = received.some((branch) => branch.isOpenTo("string")) ? [] : namesIn(received);
    const findings = names.length ? unlistedString(this.direction, names) : [];
    if (received.some(isHolder)) return [...findings, notCompared(NO_SHAPE, "both")];
    return names.length ? findings : [notCompared(NO_SHAPE)];
  }

  /** A schema with no type may still have rules, each for the values of its own type. */
  #rulesOfAnything(sent: Branch, receiver: Branch): Finding[] {
    if (sent.values) return compareCountable([sent], [receiver], this);
    const types = OPEN_TYPES.filter((type) => sent.isOpenTo(type) && (type === "string" || type === "number"));
    const findings = types.flatMap((type) => openComparisons(sent, type, [receiver], this)[0]?.() ?? []);
    return types.length ? findings : compareUnread(sent, receiver);
  }

  #values(sent: readonly Branch[], received: readonly Branch[]): Finding[] {
    const cache = [...sent, ...received].find((branch) => branch.emptyCache)?.emptyCache;
    if (cache && !received.some((branch) => branch.isOpenTo("string"))) {
      const allowsNothing = this.direction === "request" && sent.every(({ values }) => values?.length === 0);
      return allowsNothing ? [] : [notCompared(`the cache ${show(cache.typeName)} is empty`, "both")];
    }
    // In text, one value is also a list of one.
    const lists = this.isText ? received.filter((branch) => branch.isOpenTo("array")) : [];
    const singles = [
      ...received,
      ...lists.filter((list) => itemRange(list, "request").min.value <= 1).flatMap((list) => list.items(0)),
    ];
    const findings = compareCountable(sent, singles, this);
    if (!received.some((branch) => branch.isOpenTo("string"))) findings.push(...splitText(sent, lists));
    for (const branch of sent.filter(({ values }) => !values)) {
      for (const type of OPEN_TYPES.filter((one) => branch.types.includes(one))) {
        if (type === "array" || type === "object") {
          findings.push(...this.#holder(branch, type, sent, received));
        } else {
          const comparisons = openComparisons(branch, type, singles, this);
          findings.push(...(comparisons.length ? nearest(comparisons) : unreceived(this.direction, type, singles)));
        }
      }
    }
    return findings;
  }

  #holder(branch: Branch, type: Type, sent: readonly Branch[], received: readonly Branch[]): Finding[] {
    const receivers = received.filter((receiver) => receiver.isOpenTo(type));
    const key = [
      type,
      this.isText && this.#objectDepth < 1,
      this.isText,
      ...[branch, ...received].map(({ id }) => id),
    ].join(" ");
    const known = this.#results.get(key);
    if (known === "in progress") this.#assumed.add(key);
    if (known) return known === "in progress" ? [] : known;
    this.#results.set(key, "in progress");
    let findings: Finding[];
    if (!receivers.length) {
      findings = [...unreceived(this.direction, type, received), ...this.#lostNames(branch, type, received)];
    } else if (type === "array") {
      findings = nearest(receivers.map((receiver) => () => this.#list(branch, receiver)));
    } else {
      checkDepth(++this.#objectDepth, MAX_OBJECT_DEPTH, "objects");
      findings = compareObjects(this, branch, receivers, sent);
      this.#objectDepth--;
    }
    findings = withoutRepeats(findings);
    this.#results.set(key, findings);
    return findings;
  }

  /** The enum names within an object or a list that the mux no longer takes at all. */
  #lostNames(sent: Branch, type: Type, received: readonly Branch[]): Finding[] {
    if (this.direction === "response") return [];
    const receivers = this.isText && type === "array" ? received : [];
    const findings = contentsOf(sent, type).flatMap(([step, inner = []]) =>
      under(step, this.compare(inner, receivers)),
    );
    return findings.filter(isAboutNames);
  }

  #list(sent: Branch, receiver: Branch): Finding[] {
    const { direction } = this;
    const range = sentItemRange(sent, direction, this.isText);
    const findings = [
      ...compareRanges(direction, range, itemRange(receiver, direction), "number of items"),
      ...compareUnread(sent, receiver),
    ];
    if (isUnique(receiver) && range.max.value > 1) {
      const text = direction === "request" ? "no longer takes an item twice" : "can now hold an item twice";
      if (!isUnique(sent)) findings.push(mismatch(direction, text));
      else if (direction === "request") findings.push(...mergedNames(sent.items(), receiver.items()));
    }
    const length = Math.max(sent.tupleLength, receiver.tupleLength);
    // A list of an empty cache's names is still compared, for its warning.
    for (let i = 0; i <= length && i < Math.max(1, Number(range.max.value)); i++) {
      findings.push(...under(i < length ? `[${i}]` : "[]", this.compare(sent.items(i), receiver.items(i))));
    }
    return findings;
  }
}
