// Large bodies in each format, and routes that respond with how many items they read.

import { gzipSync } from "node:zlib";

const id = (i) => `${i}`.padStart(6, "0");
const list = (count, item) => Array.from({ length: count }, (_, i) => item(id(i)));
const json = (count) => JSON.stringify({ items: list(count, (id) => ({ id, status: "open" })) });
const form = (count) => list(count, (id) => `field${id}=in+progress%21`).join("&");

const JSON_TYPE = { "content-type": "application/json" };
export const FORMATS = {
  JSON: { path: "/json", headers: JSON_TYPE, text: json },
  form: { path: "/form", headers: { "content-type": "application/x-www-form-urlencoded" }, text: form },
  "JSON in gzip": {
    path: "/json",
    headers: { ...JSON_TYPE, "content-encoding": "gzip" },
    text: json,
    encode: gzipSync,
  },
};

/** Gives a request of about `size` bytes before compression, and the number of `items` in it. */
export function postOf(format, size) {
  const { path, headers, text, encode = Buffer.from } = FORMATS[format];
  const items = Math.floor(size / (text(2).length - text(1).length));
  return { items, method: "POST", path, headers, body: encode(text(items)) };
}

export function addCountingRoutes(mux) {
  mux.post("/json", async (c) => (await c.readJson()).items.length);
  mux.post("/form", async (c) => (await c.readForm()).size);
}
