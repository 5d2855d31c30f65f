import { defineEnum, ServeMux } from "enumux";
import { boolean, file, integer, string } from "enumux/fields";
import { validate } from "enumux/middleware";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { start } from "../support/http.ts";
import { useBrowser } from "./support.ts";

const open = useBrowser();

const shape = {
  bio: z.string(),
  address: { city: string(), floor: integer().nullable(), lift: boolean().default(false) },
  note: string().list(),
  rows: z.array(z.object({ sku: z.string(), n: z.number() })),
  sizes: defineEnum("Size", ["small", "large"]).list(),
};

const formOf = (attributes) => `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,">
  <form action="/sent" ${attributes}>
    <textarea name="bio"></textarea><textarea name="address[city]"></textarea>
    <input name="address[floor]"><input type="checkbox" name="address[lift]" checked>
    <textarea name="note"></textarea><textarea name="note"></textarea><textarea name="note"></textarea>
    <textarea name="rows[0][sku]"></textarea><input name="rows[0][n]" value="2">
    <select name="sizes" multiple><option selected>small<option selected>large</select>
    <input type="file" name="files" multiple><button>Send</button>
  </form>`;

// A browser sends each line break as CR LF.
const text = fc.string({ unit: fc.constantFrom(",", " ", "a", "é", "😀", "&", "+", "%", '"', "\r\n"), maxLength: 4 });
const samples = fc.sample(fc.array(text, { minLength: 6, maxLength: 6 }), { seed: 20_261_224, numRuns: 4 });

test.each([
  ['method="get"', { query: shape }],
  ['method="post"', { body: shape }],
  ['method="post" enctype="multipart/form-data"', { body: { ...shape, files: file().list().optional() } }],
])("what is typed in a form with %s is what the handler gets", async (attributes, options) => {
  const mux = new ServeMux().get(
    "/",
    () => new Response(formOf(attributes), { headers: { "content-type": "text/html" } }),
  );
  mux.with(validate({ ...options, text: "exact" })).all("/sent", ({ input }) => input.query ?? input.body);
  const { url } = (await start(mux)).serving;
  const { page } = await open(url);
  for (const texts of [...samples, [" a ", "", "", "Doe, Jane", "", "1"]]) {
    await page.goto(url);
    for (const [i, typed] of texts.entries()) await page.locator("textarea").nth(i).fill(typed.replaceAll("\r", ""));
    await page.click("button");
    expect(JSON.parse(await page.locator("pre").textContent())).toEqual({
      bio: texts[0],
      address: { city: texts[1], floor: null, lift: true },
      note: texts.slice(2, 5),
      rows: [{ sku: texts[5], n: 2 }],
      sizes: ["small", "large"],
    });
  }
});
