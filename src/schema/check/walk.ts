import type { EnumIssue } from "../issue.ts";
import { MAX_ISSUES } from "../limits.ts";
import {
  type OnEnum,
  type OwnSpec,
  type Pending,
  type Spec,
  type StandardSpec,
  sourceOf,
  type Target,
  type Walker,
} from "./spec.ts";

/** Puts a value in an object or a list. */
export function place(target: Target, key: PropertyKey, value: unknown): void {
  (target as Record<PropertyKey, unknown>)[key] = value;
}

/** The one walk that checks input: of a request, of `parse`, and of a Standard Schema's `validate`. */
export class Walk implements Walker {
  path: PropertyKey[] = [];
  /** The first validation errors, each with the path to its value. */
  issues: EnumIssue[] | undefined;
  refusals = 0;
  pending: Pending | undefined;
  readonly declaredKeys: Map<number, string> | undefined;
  /** Set while a value from text is checked: gives the spec to run in place of a Standard Schema's. */
  adapt: ((spec: StandardSpec) => StandardSpec) | undefined;
  #onEnum: OnEnum | undefined;
  /** The key of the enum in hand. It joins a path only on an error, so the usual field costs no push and pop. */
  #leaf: PropertyKey | undefined;

  constructor(onEnum?: OnEnum) {
    this.#onEnum = onEnum;
    this.declaredKeys = onEnum && new Map();
  }

  get full(): boolean {
    return this.refusals >= MAX_ISSUES;
  }

  get onlyErrors(): boolean {
    return this.#onEnum === undefined;
  }

  /** Rejects the value in hand, or the one that `keys` lead to from it. */
  refuse(issue: EnumIssue, ...keys: PropertyKey[]): undefined {
    if (!this.full) {
      // Each issue is made for one error. A copy by spread would double the time of that.
      const placed: EnumIssue & { path?: EnumIssue["path"] } = issue;
      const path = this.path.slice();
      if (this.#leaf !== undefined) path.push(this.#leaf);
      for (const key of keys) path.push(key);
      if (path.length > 0) placed.path = path;
      if (this.issues) this.issues.push(placed);
      else this.issues = [placed];
    }
    this.refusals++;
  }

  /** Adds a key to the path. A first push would make room for sixteen more, which a flat request never needs. */
  enter(key: PropertyKey): void {
    if (this.path.length === 0) this.path = [key];
    else this.path.push(key);
  }

  /** The canonical form of a value, by a spec and its modifiers. */
  read(spec: OwnSpec, given: unknown): unknown {
    // A default is read like any value, so that each use gets a copy of its own.
    const value = given === undefined ? spec.default : given;
    if (value === undefined && spec.optional) return undefined;
    if (value === null && spec.nullable) return null;
    return spec.read(value, this);
  }

  /**
   * Checks a value and puts its canonical form in `target[key]`, unless it is absent or invalid. `step` is the key
   * as it was given, if that was an alias.
   */
  put(spec: Spec, given: unknown, target: Target, key: PropertyKey, step = key): void {
    if (spec.kind === "enum" && !this.#onEnum) {
      this.#leaf = step;
      const name = this.read(spec, given);
      this.#leaf = undefined;
      if (name !== undefined) place(target, key, name);
      return;
    }
    this.enter(step);
    if (spec.kind === "foreign") {
      // `partial()` makes it optional. It is then not run on an absent value, so no default of its own comes in.
      if (given !== undefined || !spec.optional) (this.adapt?.(spec) ?? spec).put(given, this, target, key);
    } else {
      const value = this.#onEnum ? this.#readAndTell(spec, given, this.#onEnum) : this.read(spec, given);
      if (value !== undefined) place(target, key, value);
    }
    this.path.pop();
  }

  listenerHere(): OnEnum | undefined {
    const onEnum = this.#onEnum;
    if (!onEnum) return undefined;
    const start = [...this.#declaredPath()];
    return (source, path, given, value) => onEnum(source, [...start, ...path], given, value);
  }

  /** The path with "*" for each free key of a map. */
  #declaredPath(): readonly PropertyKey[] {
    const { path, declaredKeys } = this;
    return declaredKeys?.size ? path.map((key, i) => declaredKeys.get(i) ?? key) : path;
  }

  #readAndTell(spec: OwnSpec, given: unknown, onEnum: OnEnum): unknown {
    const source = sourceOf(spec);
    if (!source) return this.read(spec, given);
    const before = this.refusals;
    // An enum's own list is told of once, and not item by item.
    this.#onEnum = undefined;
    const value = this.read(spec, given);
    this.#onEnum = onEnum;
    const path = this.#declaredPath();
    if (this.refusals > before) onEnum(source, path, given, undefined);
    else if (value !== undefined && value !== null) onEnum(source, path, given, value);
    return value;
  }
}
