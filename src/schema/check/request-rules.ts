// How a compiled function reads a request: by the same checks as the walk.

import { isRecord } from "../values.ts";
import { type Compiled, compile, FAILED, type Rules } from "./compile.ts";
import { listIssue } from "./list.ts";
import { isLeaf, type ObjectSpec, type OwnSpec, type VariantsSpec, type Walker } from "./spec.ts";
import { Walk } from "./walk.ts";

/** A walk of its own, whose errors nobody hears. */
function tryWalk(spec: OwnSpec, value: unknown): unknown {
  const walk = new Walk();
  const result = walk.read(spec, value);
  return walk.issues ? FAILED : result;
}

const REQUEST: Rules = {
  inherited: false,
  container(spec) {
    if (spec.kind === "list") return (value) => !listIssue(spec, value);
    if (!spec.strict) return isRecord;
    const names = new Set(spec.fields.map(({ name }) => name));
    return (value) => isRecord(value) && Object.keys(value).every((key) => names.has(key));
  },
  leaf(spec) {
    if (isLeaf(spec)) return spec.read;
    const bare = { ...spec, optional: false, nullable: false, default: undefined };
    return (value) => {
      const result = tryWalk(bare, value);
      return result === FAILED ? undefined : result;
    };
  },
  absent: (spec) => (value) => tryWalk(spec, value),
};

/** The same spec, whose `read` tries a compiled function first. It compiles on first use, so start-up does not pay. */
export function withCompiledRead<S extends ObjectSpec | VariantsSpec>(spec: S): S {
  const { read } = spec;
  let compiled: Compiled | undefined;
  function readCompiled(value: unknown, walk: Walker): unknown {
    if (!walk.onlyErrors) return read(value, walk);
    compiled ??= compile(spec, REQUEST);
    return compiled(value) ?? read(value, walk);
  }
  return { ...spec, read: readCompiled };
}
