import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { startHelpdesk, TOKEN } from "../openapi/helpdesk.ts";
import { typecheck } from "../support/typecheck.ts";
import { useBrowser } from "./support.ts";

const open = useBrowser();

const bundle = await build({
  entryPoints: [fileURLToPath(new URL("helpdesk-page.ts", import.meta.url))],
  bundle: true,
  globalName: "frontEnd",
  metafile: true,
  write: false,
});

/** A page of the helpdesk's origin, with the bundle as `frontEnd`. */
async function openFrontEnd() {
  const { page } = await open(`${await startHelpdesk()}/health`);
  await page.addScriptTag({ content: bundle.outputFiles[0].text });
  return page;
}

test("the front end compiles without Node's types, and its bundle holds none of the server", async () => {
  const compilerOptions = { lib: ["es2023", "dom"], types: [], allowImportingTsExtensions: true };
  const outcome = await typecheck(`import "../../test/browser/helpdesk-page.ts";`, { compilerOptions });
  expect(outcome).toEqual({ ok: true, output: "" });
  expect(Object.keys(bundle.metafile.inputs).filter((file) => !file.includes("/openapi-fetch/"))).toEqual([
    "examples/helpdesk/client.generated.ts",
    "test/browser/helpdesk-page.ts",
  ]);
});

test("the generated client sends lists in the query", async () => {
  const page = await openFrontEnd();
  expect(await page.evaluate("frontEnd.listUnfinished()")).toEqual({
    query: "?status=open&status=in_progress&priority=high&priority=urgent&order=asc",
    tickets: ["2 in_progress", "3 open", "4 open"],
  });
});

test("a file that it attaches is downloaded under its name", async () => {
  const page = await openFrontEnd();
  const name = "Grüße 日本.txt";
  expect(await page.evaluate(`frontEnd.attach("${TOKEN}")`)).toEqual({ name, type: "text/plain", size: 5 });
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.evaluate(`location.assign("/api/tickets/1/attachment")`),
  ]);
  expect(download.suggestedFilename()).toBe(name);
  expect((await (await download.createReadStream()).toArray()).join("")).toBe("Hallo");
});

test("an EventSource hears of the changes to its status", async () => {
  const page = await openFrontEnd();
  expect(await page.evaluate(`frontEnd.hearOfClosing("${TOKEN}")`)).toEqual({ ticket: 3, from: "open", to: "closed" });
});

test("a page typed by the generated client shows what another client does, as it happens", async () => {
  const page = await openFrontEnd();
  await page.evaluate("frontEnd.showChanges()");
  const tickets = new URL("/api/tickets", page.url());
  const headers = { authorization: `Bearer ${TOKEN}` };
  await fetch(tickets, { method: "POST", body: new URLSearchParams({ title: "Jam" }) });
  await fetch(`${tickets}/6`, { method: "PATCH", headers, body: new URLSearchParams({ status: "wip" }) });
  await fetch(`${tickets}/6`, { method: "DELETE", headers });
  await page.locator("li").nth(2).waitFor();
  expect(await page.locator("li").allTextContents()).toEqual(["#6 was filed", "#6 is in progress", "#6 was deleted"]);
});
