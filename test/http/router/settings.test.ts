import { ServeMux } from "enumux";
import { expect, test } from "vitest";
import { thrownBy } from "../../support/http.ts";

test("routes() shows validationStatus where it is set, by the route's own mux or else by a parent", () => {
  const child = (options) => new ServeMux(options).get("/", () => "ok");
  const parent = child({ validationStatus: 422 });
  parent.mount("/inherits", child()).mount("/own", child({ validationStatus: 400 }));
  const routes = child().mount("/api", parent).routes();
  expect(routes.map(({ path, validationStatus }) => [path, validationStatus])).toEqual([
    ["/", undefined],
    ["/api", 422],
    ["/api/inherits", 422],
    ["/api/own", 400],
  ]);
  expect(routes[0]).not.toHaveProperty("validationStatus");
});

test.each([200, 399, 500, 422.5, "422", null])("validationStatus: %j throws", (validationStatus) => {
  expect(thrownBy(() => new ServeMux({ validationStatus }))).toMatchObject({
    code: "invalid_option",
    message: expect.stringContaining("validationStatus must be a status code from 400 to 499"),
  });
});
