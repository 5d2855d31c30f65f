import {
  appendHeader,
  type Context,
  checkOptions,
  HttpError,
  rules,
  type ServeMux,
  SetupError,
  shown,
} from "../http/index.ts";
import type { AnyEnum, Registry } from "../schema/index.ts";
import { labelOf } from "../schema/index.ts";
import { REGISTRY } from "../validation/index.ts";
import { wantedTags } from "./language.ts";
import { createSite, JSON_TYPE, send } from "./site.ts";
import { stringify } from "./stringify.ts";

/** What the catalog shows. */
export interface CatalogOptions {
  /** Publishes each member's `meta`. */
  readonly meta?: boolean | undefined;
}

/** One enum as the catalog sends it. */
export interface CatalogEntry {
  readonly typeName: string;
  readonly kind: AnyEnum["kind"];
  readonly description?: string;
  readonly members: readonly {
    readonly name: string;
    /** In the best language that the request accepts, or else the name. */
    readonly label: string;
    readonly description?: string;
    /** `true`, or a note that says what to use instead. */
    readonly deprecated: boolean | string;
    readonly meta?: unknown;
  }[];
}

function toEntry({ typeName, kind, options, members }: AnyEnum, tags: string[], withMeta: boolean): CatalogEntry {
  return {
    typeName,
    kind,
    description: options.description,
    members: members.map((member) => ({
      name: member.name,
      label: labelOf(member, tags),
      description: member.description,
      deprecated: member.deprecated,
      meta: withMeta ? member.meta : undefined,
    })),
  };
}

function sendEntries(c: Context<{}>, value: unknown): unknown {
  appendHeader(c, "vary", "Accept-Language");
  return send(c, JSON_TYPE, stringify(value));
}

/** A mux to mount, for drop-downs: all the enums of a registry at `/`, and one at `/{typeName}`. */
export function enumCatalog(registry: Registry & Iterable<AnyEnum>, options: CatalogOptions = {}): ServeMux {
  const [expected, accepts] = REGISTRY;
  if (!accepts(registry)) {
    throw new SetupError("invalid_option", `enumCatalog: expected ${expected}, got ${shown(registry)}.`);
  }
  checkOptions("enumCatalog", options, { meta: rules.boolean });
  const { meta = false } = options;

  const catalog = createSite();
  catalog.get("/", (c) => {
    const tags = wantedTags(c.header("accept-language"));
    return sendEntries(
      c,
      Object.fromEntries(Array.from(registry, (source) => [source.typeName, toEntry(source, tags, meta)])),
    );
  });
  catalog.get("/{typeName}", (c) => {
    const { typeName } = c.params;
    if (!registry.has(typeName)) return new HttpError(404, "No enum has this type name.");
    return sendEntries(c, toEntry(registry.get(typeName), wantedTags(c.header("accept-language")), meta));
  });
  return catalog;
}
