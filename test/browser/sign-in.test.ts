import { ServeMux } from "enumux";
import { bearer } from "enumux/middleware";
import { docs } from "enumux/openapi";
import { expect, test } from "vitest";
import { INFO, urlOf } from "../openapi/support.ts";
import { execute, useBrowser } from "./support.ts";

const open = useBrowser();

test("the docs page signs in to routes behind bearer(), with no option given", async () => {
  const verify = (token) => token === "secret" && { user: "al" };
  const mux = new ServeMux();
  mux.with(bearer(verify)).get("/required", (c) => ({ user: c.user }));
  mux.with(bearer(verify, { optional: true })).get("/optional", (c) => ({ user: c.user }));
  mux.mount("/docs", docs(mux, INFO));

  const { page, operation } = await open(`${await urlOf(mux.handler)}/docs`);
  await page.getByRole("button", { name: "Authorize", exact: true }).click();
  await page.locator(".modal-ux input").fill("secret");
  await page.locator(".modal-ux .authorize").click();
  await page.locator(".modal-ux .btn-done").click();
  for (const path of ["/required", "/optional"]) {
    expect(await execute(await operation("get", path))).toMatchObject({ status: 200, body: { user: "al" } });
  }
});
