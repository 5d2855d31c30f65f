import { ServeMux } from "enumux";
import { openapi } from "enumux/openapi";
import { expect, test } from "vitest";
import { thrownBy } from "../../support/http.ts";

const declaring = (declares) => Object.assign((next) => next, { declares });

test.each([
  [{ 401: "x" }, "has no statuses"],
  ["401", "has no statuses"],
  [{ statuses: [401] }, "has no statuses"],
  [{ statuses: { unauthorized: "x" } }, "'unauthorized', which is not a status code"],
  [{ statuses: { 401: true } }, "describes 401 with true"],
  [{ statuses: { 401: "x" }, except: "GET" }, "'GET' as except"],
  [[{ statuses: { 401: "x" } }, { 403: "y" }], "has no statuses"],
])("refuses: %j throws at registration", (refuses, why) => {
  const message = expect.stringContaining(why);
  const part = declaring({ refuses });
  expect(thrownBy(() => new ServeMux().use(part))).toMatchObject({ code: "invalid_middleware", message });
  expect(thrownBy(() => new ServeMux().with(part))).toMatchObject({ code: "invalid_middleware", message });
  expect(thrownBy(() => new ServeMux().get("/", part))).toMatchObject({ code: "invalid_handler", message });
});

test("a list of rejections reaches the document, and other keys are passed on", () => {
  const declares = { refuses: [{ statuses: { 401: "Who?" } }, { statuses: { 403: "No" }, except: ["GET"] }], scope: 1 };
  const mux = new ServeMux().use(declaring(declares)).get("/", () => "ok");
  expect(mux.routes()[0].declared).toEqual([declares]);
  expect(Object.keys(openapi(mux, { title: "T", version: "1" }).paths["/"].get.responses)).toEqual(["200", "401"]);
});
