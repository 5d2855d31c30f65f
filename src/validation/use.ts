import type { Context } from "../http/index.ts";
import { fold, type OnEnum } from "../schema/index.ts";
import { placeOf } from "./errors.ts";

/** One enum value that a validator read. */
export interface EnumUse {
  readonly in: string;
  readonly field: string;
  readonly typeName: string;
  /** The canonical value, or `undefined` if it was rejected. */
  readonly value: string | readonly string[] | undefined;
  /** The deprecated members in it, and the aliases that stood for its members. */
  readonly deprecated: readonly string[];
  readonly aliases: readonly string[];
}

type Listener = (use: EnumUse) => void;

/** Made at first use, so that a service with no listener looks for none. */
let listeners: WeakMap<Context<{}>, Listener> | undefined;

/** Makes `listener` the one that hears of each enum value that is read for this request. */
export function listenToEnums(c: Context<{}>, listener: Listener): void {
  listeners ??= new WeakMap();
  listeners.set(c, listener);
}

/** What a walk over this request calls for each enum field, if anyone listens. */
export function onEnumOf(c: Context<{}>): OnEnum | undefined {
  const listener = listeners?.get(c);
  return listener && telling(listener);
}

/** Tells a listener of each enum field: by declared names only, never by the client's own text. */
function telling(listener: Listener): OnEnum {
  return (source, [section, ...path], given, value) => {
    const deprecated: string[] = [];
    const aliases: string[] = [];
    // `flat` on every single value would be most of the cost of a long list of objects.
    const items = Array.isArray(given) ? given.flat() : [given];
    for (const item of value === undefined ? [] : items) {
      const member = source.table.find(item);
      if (member?.deprecated) deprecated.push(member.name);
      if (typeof item !== "string" || item === member?.name) continue;
      const alias = member?.aliases.find((spelling) => fold(spelling) === fold(item));
      if (alias) aliases.push(alias);
    }
    const field = path.filter((key) => typeof key === "string").join(".");
    const { typeName } = source;
    listener({ in: placeOf(section), field, typeName, value: value as EnumUse["value"], deprecated, aliases });
  };
}
