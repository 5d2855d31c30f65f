import { type Context, ServeMux } from "../http/index.ts";
import { HTML_TYPE, pageAssets } from "./assets.ts";
import { descriptionsOf } from "./declared.ts";
import { type DescribeOptions, describe } from "./describe.ts";
import { build, type Routes } from "./document.ts";
import { JSON_TYPE, sendTagged, type Tagged, tagged } from "./etag.ts";
import { checkArguments, type OpenApiOptions } from "./options.ts";
import { pageHtml } from "./page.ts";

/** Gives the document, and builds it anew only after a route has been added or a cache has changed. */
function latestDocument(mux: Routes, options: OpenApiOptions): () => Tagged {
  let latest: { document: Tagged; routeCount: number; isCurrent: () => boolean } | undefined;
  return () => {
    const routes = mux.routes();
    if (latest?.routeCount !== routes.length || !latest.isCurrent()) {
      const { json, enums } = build(routes, options);
      const members = enums.map((source) => source.members);
      const isCurrent = () => enums.every((source, i) => source.members === members[i]);
      latest = { document: tagged(JSON_TYPE, json), routeCount: routes.length, isCurrent };
    }
    return latest.document;
  };
}

/**
 * The relative URL of the page's files: `./docs/` from `/v1/docs`, and `./` from `/v1/docs/`.
 * It leaves out all that comes before, which a proxy may have taken off.
 */
function baseOf(c: Context<{}>): string {
  // Mounted in Express, the page has the path "/" whether or not the browser's ends in a slash.
  const sent = c.path === "/" ? ((c.req as { originalUrl?: string }).originalUrl?.split("?")[0] ?? "/") : c.path;
  const last = sent.slice(sent.lastIndexOf("/") + 1);
  return last ? `./${last}/` : "./";
}

/** The relative URL of the mux's root, from the page's files. `undefined` if the page is not inside that mux. */
function rootOf(mux: Routes, page: DescribeOptions, route: string): string | undefined {
  const depths = mux
    .routes()
    .filter((own) => descriptionsOf(own).includes(page) && (own.path === "/" || route.endsWith(own.path)))
    .map(({ path }) => path.split("/").filter(Boolean).length);
  return depths.length ? `./${"../".repeat(Math.max(...depths))}` : undefined;
}

/** A mux to mount, with a try-it page at `/` and the document at `/openapi.json`. It needs `swagger-ui-dist`. */
export function docs(mux: Routes, options: OpenApiOptions): ServeMux {
  checkArguments("docs", mux, options);
  const assets = pageAssets();
  const document = latestDocument(mux, options);
  // A mistake in the routes so far throws now, and not at the first visit.
  document();

  const site = new ServeMux().use(describe({ hidden: true }));
  // By this object the page finds its own route among those of the mux.
  const page: DescribeOptions = {};
  site.with(describe(page)).get("/", (c) => {
    const html = pageHtml(options.title, baseOf(c), rootOf(mux, page, c.route as string));
    return sendTagged(c, tagged(HTML_TYPE, html));
  });
  site.get("/openapi.json", (c) => sendTagged(c, document()));
  for (const [name, read] of assets) site.get(`/${name}`, async (c) => sendTagged(c, await read()));
  return site;
}
