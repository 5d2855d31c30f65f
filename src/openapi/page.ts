// The try-it page. It has no inline script or style, so it runs under a strict Content-Security-Policy.

const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** `base` leads from the page to its files, and `root` from there to the API, if that is known. */
export function pageHtml(title: string, base: string, root: string | undefined): string {
  const at = escapeHtml(base);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" type="image/png" href="${at}favicon-32x32.png">
<link rel="stylesheet" href="${at}swagger-ui.css">
<link rel="stylesheet" href="${at}page.css">
</head>
<body>
<noscript>This page needs JavaScript. The API is described in <a href="${at}openapi.json">openapi.json</a>.</noscript>
<div id="docs"></div>
<script src="${at}swagger-ui-bundle.js"></script>
<script src="${at}page.js" data-root="${root ?? ""}"></script>
</body>
</html>
`;
}

export const PAGE_STYLE = `body { margin: 0; }
.swagger-ui .plain-text p { white-space: pre-line; }
`;

export const PAGE_SCRIPT = `{
  const { src, dataset } = document.currentScript;
  const beside = (path) => new URL(path, src);
  // Only the browser knows what a proxy or an outer app has put before the API's paths.
  const prefix = dataset.root ? beside(dataset.root).pathname.slice(0, -1) : "";

  // Swagger UI marks up three labels of its own, and shows them as it does a description.
  const unmarked = (text) => text.replace(/^<i>(Available values|Default value|Example)<[/]i> :/, "$1:");

  const enumux = ({ React: { createElement } }) => ({
    wrapComponents: {
      // Swagger UI would read descriptions as Markdown and HTML, and fetch the images in them.
      Markdown: () => ({ source, className = "" }) =>
        typeof source === "string" && source
          ? createElement("div", { className: "renderedMarkdown plain-text " + className },
              createElement("p", null, unmarked(source)))
          : null,
    },
    statePlugins: {
      spec: {
        wrapActions: {
          updateJsonSpec: (update) => (spec) => update(prefix ? { servers: [{ url: prefix }], ...spec } : spec),
        },
      },
    },
  });

  SwaggerUIBundle({
    dom_id: "#docs",
    url: beside("openapi.json").href,
    oauth2RedirectUrl: beside("oauth2-redirect.html").href,
    validatorUrl: null,
    deepLinking: true,
    tryItOutEnabled: true,
    plugins: [enumux],
  });
}
`;
