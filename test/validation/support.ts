import { defineEnum, ServeMux } from "enumux";
import { file, string } from "enumux/fields";
import { validate } from "enumux/middleware";
import { start } from "../support/http.ts";
import { FORM, outcome, validating } from "../support/validation.ts";

/** A multipart request. A part is `[name, value, fileName?, type?]`, or its own text with one character for each byte. */
export function multipart(parts, boundary = "edge", parameters = `boundary=${boundary}`) {
  const chunks = parts.flatMap((part) => {
    if (typeof part === "string") return Buffer.from(`--${boundary}\r\n${part}\r\n`, "latin1");
    const [name, value, fileName, type] = part;
    const disposition = `form-data; name="${name}"${fileName === undefined ? "" : `; filename="${fileName}"`}`;
    const head = `--${boundary}\r\nContent-Disposition: ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ""}\r\n`;
    return [head, value, "\r\n"].map((piece) => Buffer.from(piece));
  });
  return {
    body: Buffer.concat([...chunks, Buffer.from(`--${boundary}--\r\n`)]),
    headers: { "content-type": `multipart/form-data; ${parameters}` },
  };
}

/** What the field `s` gives for some text in a query, in a URL-encoded form and in a multipart form. */
export async function outcomesOf(s, text, options) {
  const inQuery = await validating({ ...options, query: { s } });
  const inBody = await validating({ ...options, body: { s } });
  return [
    outcome(await inQuery(`/?${text}`), "query"),
    outcome(await inBody("/", { body: text, headers: FORM }), "body"),
    outcome(await inBody("/", multipart([...new URLSearchParams(text)])), "body"),
  ];
}

/** A value with each file as its name, type and bytes, one character for each. */
async function shown(value) {
  if (Array.isArray(value)) return Promise.all(value.map(shown));
  if (!(value instanceof File)) return value;
  return { name: value.name, type: value.type, bytes: Buffer.from(await value.arrayBuffer()).toString("latin1") };
}

/** Serves `POST /`, which responds with the body that passed. */
export function receiving(options, mux = new ServeMux()) {
  mux.with(validate(options)).post("/", async (c) => {
    const entries = Object.entries(c.input.body).map(async ([name, value]) => [name, await shown(value)]);
    return Object.fromEntries(await Promise.all(entries));
  });
  return start(mux);
}

const bytes = Buffer.from(Array.from({ length: 70_000 }, (_, i) => i % 256));

/** One form that every client is to send alike: its declaration, its file, and what must arrive. */
export const SAMPLE = {
  options: {
    body: {
      size: defineEnum("Size", ["small", "large"]),
      title: string(),
      photo: file({ types: ["image/*"] }),
      extra: file().optional(),
    },
  },
  bytes,
  names: ["Grüße 日本.png", 'a "b"; c.png'],
  arrived: (name) => ({
    size: "large",
    title: "Straße €",
    photo: { name, type: "image/png", bytes: bytes.toString("latin1") },
  }),
};
