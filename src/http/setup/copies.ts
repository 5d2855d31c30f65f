// A program may have two copies of enumux installed. What uses only the public context works across them. What uses a
// private door cannot, and is refused at set-up rather than failing on each request.

import { SetupError } from "../../routing/index.ts";

const MADE_BY = Symbol.for("enumux.madeBy");
const THIS_COPY = Symbol("this copy of enumux");

interface Marked {
  readonly [MADE_BY]?: { readonly name: string; readonly copy: symbol };
}

const ONE_COPY = "Import both from the same copy: `npm ls enumux` shows each, and `npm dedupe` may join them.";

/** Marks middleware, or a handler, that uses a private door into the context. */
export const ownCopyOnly = <F extends object>(name: string, made: F): F =>
  Object.assign(made, { [MADE_BY]: { name, copy: THIS_COPY } });

export function checkCopy(made: Function & Marked): void {
  const maker = made[MADE_BY];
  if (!maker || maker.copy === THIS_COPY) return;
  const message = `${maker.name}() comes from another copy of enumux than this mux. ${ONE_COPY}`;
  throw new SetupError("invalid_middleware", message);
}

/** Why a value cannot stand for a `ServeMux`, if it is one of another copy. */
export function otherCopy(value: unknown): string | undefined {
  const isMux = typeof value === "object" && value !== null && "dispatcher" in value && "routes" in value;
  return isMux ? `This ServeMux comes from another copy of enumux. ${ONE_COPY}` : undefined;
}
