// Compares a mux with the document that deployed clients were built from, operation by operation.

import type { Contract } from "../../openapi/index.ts";
import { fail, showAll, type Warn } from "../error.ts";
import { Branch, onlyName, type Side } from "./branch.ts";
import { type Bodies, Document, type Endpoint, type Parameters } from "./document.ts";
import { Flow } from "./flow.ts";

/** How a change breaks a deployed client. */
type ClientBreakCode = "answer_widened" | "request_narrowed";

interface ClientBreak {
  readonly code: ClientBreakCode;
  readonly message: string;
}

/** The statuses from 200 to 299 that have a body. */
const successesOf = ({ responses }: Endpoint) =>
  [...responses.keys()].filter((status) => status.startsWith("2") && responses.get(status)?.size);

/** The response that stands for a status. */
function responseFor(status: string, endpoint: Endpoint): Bodies | undefined {
  const { responses } = endpoint;
  const successes = successesOf(endpoint);
  // A client reads its one kind of data from any success, so that 200 may become 201.
  const fallback = !status.startsWith("2") ? "default" : successes.length === 1 ? successes[0] : undefined;
  return responses.get(status) ?? responses.get(`${status[0]}XX`) ?? responses.get(fallback ?? "default");
}

/** What a parameter may hold. In text, one value is also a list of one. */
const valuesOf = (schema: unknown, side: Side) =>
  Branch.of([schema], side).flatMap((branch) => (branch.is("array") ? (branch.items() ?? []) : branch));

class Comparison {
  /** By the message's start, since several variants or media types may lead to one place. */
  readonly found = new Map<string, { code: ClientBreakCode; names: Set<string>; anyString: boolean }>();
  readonly warnings = new Set<string>();
  readonly #then: Side;
  readonly #now: Side;

  constructor(then: Side, now: Side) {
    this.#then = then;
    this.#now = now;
  }

  #flow(direction: "request" | "response", { method, path }: Endpoint): Flow {
    const code = direction === "request" ? "request_narrowed" : "answer_widened";
    return new Flow(direction, {
      skipped: (place, why) => this.warnings.add(`${method} ${path}, ${place}: not compared, since ${why}.`),
      unknown: (place, names) => {
        const where = `${method} ${path}, ${place}`;
        const entry = this.found.get(where) ?? { code, names: new Set(), anyString: false };
        for (const name of names ?? []) entry.names.add(name);
        entry.anyString ||= !names;
        this.found.set(where, entry);
      },
    });
  }

  /** Today's variants that the tags of an earlier one lead to, or `undefined` if they lead to none. */
  #receiversOf(variant: Parameters, today: readonly Parameters[]): readonly Parameters[] | undefined {
    let receivers: readonly Parameters[] | undefined;
    for (const [key, { schema }] of variant) {
      const tag = onlyName(Branch.of([schema], this.#then));
      if (tag === undefined) continue;
      const fitting = (receivers ?? today).filter((other) =>
        valuesOf(other.get(key)?.schema ?? false, this.#now).some((branch) => branch.takes(tag)),
      );
      if (fitting.length) receivers = fitting;
    }
    return receivers;
  }

  /** With no `now`, the operation is gone, and takes no name at all. */
  request(then: Endpoint, now: Endpoint | undefined): void {
    const flow = this.#flow("request", then);
    const unread = now ? undefined : [];
    const compare = (sent: Parameters, receivers: readonly Parameters[]) => {
      for (const [key, { place, schema }] of sent) {
        const taken = receivers.flatMap((receiver) => receiver.get(key) ?? []);
        const received = taken.length ? taken.flatMap((one) => valuesOf(one.schema, this.#now)) : unread;
        flow.compare(valuesOf(schema, this.#then), received, place);
      }
    };
    compare(then.parameters, now ? [now.parameters] : []);
    for (const variant of then.variants) {
      const receivers = this.#receiversOf(variant, now?.variants ?? []);
      if (receivers) compare(variant, receivers);
    }
    for (const [type, schema] of then.request) {
      const [taken] = now?.request.has(type) ? [now.request.get(type)] : (now?.request.values() ?? []);
      flow.compare(Branch.of([schema], this.#then), taken ? Branch.of([taken], this.#now) : unread, "body");
    }
  }

  responses(then: Endpoint, now: Endpoint): void {
    // A range of today also covers the statuses that the clients know one by one.
    const covered = [...then.responses.keys()].filter((status) => !status.startsWith("2") || now.responses.has("2XX"));
    for (const status of new Set([...now.responses.keys(), ...covered])) {
      const flow = this.#flow("response", then);
      const known = responseFor(status, then);
      for (const [type, schema] of responseFor(status, now) ?? []) {
        if (!known?.has(type)) continue;
        const sent = Branch.of([schema], this.#now);
        flow.compare(sent, Branch.of([known.get(type)], this.#then), `${status} body`);
      }
    }
    if (successesOf(then).length && !successesOf(now).length) {
      this.warnings.add(`${then.method} ${then.path}, response: not compared, since the mux declares no shape for it.`);
    }
  }
}

/** `file` names the text, which is that of the clients' document. */
export function clientBreaks(contract: Contract, text: string, file: string, warn: Warn): ClientBreak[] {
  const then: Side = { document: Document.parse(text, file) };
  const now: Side = { document: new Document(contract.document), roleOf: contract.roleOf };
  const [before, today] = [then.document.endpoints(), now.document.endpoints()];
  if (![...before.keys()].some((key) => today.has(key))) {
    const advice = "Is it the document of this mux, and made under the same prefix?";
    fail("invalid_source", `The document and the mux have no operation in common. ${advice}`, { file });
  }

  const comparison = new Comparison(then, now);
  for (const [key, endpoint] of before) {
    const current = today.get(key);
    comparison.request(endpoint, current);
    if (current) comparison.responses(endpoint, current);
    else warn(`${endpoint.method} ${endpoint.path} is in ${file}, and the mux does not document it.`);
  }
  for (const warning of comparison.warnings) warn(warning);
  return Array.from(comparison.found, ([where, { code, names, anyString }]) => {
    const listed = anyString ? "any string" : showAll([...names]);
    const what = code === "answer_widened" ? `can now hold ${listed}` : `no longer takes ${listed}`;
    return { code, message: `${where}: ${what}.` };
  });
}
