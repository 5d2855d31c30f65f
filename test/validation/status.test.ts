import { ServeMux } from "enumux";
import { integer } from "enumux/fields";
import { validate } from "enumux/middleware";
import { expect, test } from "vitest";
import { start } from "../support/http.ts";
import { multipart } from "./support.ts";

test("a validation error follows validationStatus, and a body that cannot be parsed stays 400", async () => {
  const mux = new ServeMux({ validationStatus: 422 }).use(validate({ body: { n: integer() } }));
  const call = await start(mux.post("/", () => ""));
  const invalid = await call("/", { json: { n: "1" } });
  expect([invalid.status, invalid.json]).toMatchObject([422, { status: 422, title: "Unprocessable Entity" }]);
  expect((await call("/", { body: "{", headers: { "content-type": "application/json" } })).status).toBe(400);
  expect((await call("/", multipart([["n", "1"]], "edge", "boundary=other"))).status).toBe(400);
});
