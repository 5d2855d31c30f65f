import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Locator } from "playwright-core";
import { afterAll, beforeAll, onTestFinished } from "vitest";

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

function findChromium(): string {
  const { CHROMIUM, PATH = "" } = process.env;
  const candidates = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const found = CHROMIUM || candidates.find((path) => existsSync(path));
  if (!found) throw new Error("These tests need Chromium. Put it on PATH, or set CHROMIUM to its executable.");
  return found;
}

/** Runs Chromium for this file's tests, and gives the way to open a page in it. */
export function useBrowser() {
  let browser: Browser | undefined;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  });
  afterAll(() => browser?.close());

  /** `faults` gains each console error, uncaught error, and request to another origin, which is never sent. */
  return async (url: string) => {
    const page = await (browser as Browser).newPage();
    onTestFinished(() => page.close());
    page.setDefaultTimeout(20_000);
    const faults: string[] = [];
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    await page.route(
      ({ origin }) => origin !== new URL(url).origin,
      (route) => {
        faults.push(`outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    await page.goto(url);

    /** Unfolds an operation. */
    const operation = async (method: string, path: string) => {
      const block = page.locator(`.opblock-${method}`, { has: page.locator(`[data-path="${path}"]`) });
      await block.locator(".opblock-summary-control").click();
      await block.getByRole("button", { name: "Execute" }).waitFor();
      return block;
    };
    return { page, faults, operation };
  };
}

export const dropDown = (operation: Locator, name: string) => operation.locator(`[data-param-name="${name}"] select`);

/** The names that a drop-down offers, without its blank choice. */
export const choicesOf = async (select: Locator) =>
  (await select.locator("option").allTextContents()).filter((text) => text !== "--");

/** Presses Execute, and reads off the page what was sent and what came back. */
export async function execute(operation: Locator) {
  await operation.getByRole("button", { name: "Execute" }).click();
  const answer = operation.locator(".live-responses-table .response");
  return {
    status: Number(await answer.locator(".response-col_status").textContent()),
    body: JSON.parse(`${await answer.locator(".highlight-code pre").textContent()}`),
    url: await operation.locator(".request-url pre").textContent(),
  };
}
