// From the bytes of a WebSocket message to its checked value, by the rules of a JSON body under `validate`.

import type { RawData } from "ws";
import { isClientError, parseJson, SetupError } from "../http/index.ts";
import { type EnumIssue, type Shape, type Spec, Walk } from "../schema/index.ts";
import {
  type FieldError,
  holdsFile,
  mayHoldSecrets,
  misplacedFields,
  specOf,
  toFieldError,
  withoutSecrets,
} from "../validation/index.ts";

export type Received = { readonly value: unknown } | { readonly errors: readonly FieldError[] };

/** Reads the messages of one route. With no shape, any JSON passes. */
export class Receiver {
  readonly #spec: Spec | undefined;
  readonly #secretive: boolean;

  constructor(shape: Shape | undefined) {
    const spec = shape === undefined ? undefined : specOf(shape, "receives");
    if (spec && holdsFile(spec)) {
      throw new SetupError("invalid_field", "receives cannot hold a file(), since a message is JSON.");
    }
    this.#spec = spec;
    this.#secretive = !!spec && mayHoldSecrets(spec);
  }

  /** A sentence for each mistake in the shape that would fail good messages. */
  review(): string[] {
    const mistakes = this.#spec ? misplacedFields(this.#spec, "receives") : [];
    return mistakes.map((sentence) => sentence.replace("validate()", "websocket()"));
  }

  /** There is a promise only for an asynchronous schema, or for binary data under another `socket.binaryType`. */
  read(data: RawData): Received | Promise<Received> {
    if (!Buffer.isBuffer(data)) return new Blob([data].flat()).arrayBuffer().then((all) => this.read(Buffer.from(all)));
    let given: unknown;
    try {
      given = parseJson(data, "utf-8");
    } catch (error) {
      if (!isClientError(error)) throw error;
      return this.#reject([{ code: "invalid_value", message: error.message }]);
    }
    if (!this.#spec) return { value: given };
    const walk = new Walk();
    const checked: { body?: unknown } = {};
    walk.put(this.#spec, given, checked, "body");
    return this.#finish(walk, checked);
  }

  #finish(walk: Walk, checked: { body?: unknown }): Received | Promise<Received> {
    const { pending, issues } = walk;
    if (!pending) return issues ? this.#reject(issues) : { value: checked.body };
    walk.pending = undefined;
    return pending.settle().then(() => this.#finish(walk, checked));
  }

  #reject(issues: readonly EnumIssue[]): Received {
    return { errors: issues.map((issue) => toFieldError(withoutSecrets(issue, this.#secretive))) };
  }
}
