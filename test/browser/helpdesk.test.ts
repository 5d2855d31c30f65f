import { expect, test } from "vitest";
import { startHelpdesk, TOKEN } from "../openapi/helpdesk.ts";
import { choicesOf, dropDown, execute, useBrowser } from "./support.ts";

const open = useBrowser();

test("the example's root leads to a page where status is a drop-down of names, and trying it gives tickets", async () => {
  const url = await startHelpdesk();
  const { page, faults, operation } = await open(url);
  expect(page.url()).toBe(`${url}/docs`);

  const list = await operation("get", "/api/tickets");
  expect(await choicesOf(dropDown(list, "status"))).toEqual(["open", "in_progress", "closed"]);
  await dropDown(list, "status").selectOption(["in_progress", "closed"]);
  const { status, body } = await execute(list);
  expect(status).toBe(200);
  expect(new Set(body.tickets.map((ticket: { status: string }) => ticket.status))).toEqual(
    new Set(["in_progress", "closed"]),
  );
  expect(faults).toEqual([]);
});

test("a token given under Authorize opens the guarded routes", async () => {
  const { page, faults, operation } = await open(await startHelpdesk());
  await page.getByRole("button", { name: "Authorize", exact: true }).click();
  await page.locator(".auth-container input").fill(TOKEN);
  await page.locator(".auth-container button[type=submit]").click();
  await page.locator(".close-modal").click();
  expect((await execute(await operation("get", "/admin/agents"))).status).toBe(200);
  expect(faults).toEqual([]);
});

test("on the docs page, changing a ticket gets 401 before signing in, and works after", async () => {
  const { page, operation } = await open(await startHelpdesk());
  const change = await operation("patch", "/api/tickets/{id}");
  await change.locator('[data-param-name="id"] input').fill("4");
  await change.locator("textarea").fill('{ "status": "closed" }');
  expect((await execute(change)).status).toBe(401);

  await change.locator(".authorization__btn").click();
  await page.locator(".auth-container input").fill(TOKEN);
  await page.locator(".auth-container button[type=submit]").click();
  await page.locator(".close-modal").click();
  await change.getByRole("button", { name: "Clear" }).click();
  expect(await execute(change)).toMatchObject({ status: 200, body: { id: 4, status: "closed", priority: "urgent" } });
});
