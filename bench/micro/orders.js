// Checking and filtering the order of the HTTP workload.

import { deepStrictEqual, equal } from "node:assert/strict";
import { wrongOrders } from "../http/order-cases.js";
import { jsonObject, orderInEnumux, orderInJsonSchema, orderInZod } from "../servers/shared/order-schemas.js";
import { ORDER_ID, sampleOrder, saveOrder } from "../servers/shared/orders.js";

/** The items in one batch, whatever the size of an order. It is long enough that reading the clock is lost in it. */
const BATCH_ITEMS = 2400;

/** Each gives a function that returns a valid order, and otherwise `undefined`. `named` renames an object's fields. */
const checkers = {
  async enumux(named) {
    const [{ defineEnum }, fields] = await Promise.all([import("enumux/enum"), import("enumux/fields")]);
    const object = (shape) => fields.object(named(shape));
    const standard = object(orderInEnumux({ ...fields, defineEnum, object }))["~standard"];
    return (value) => standard.validate(value).value;
  },

  async Ajv(named) {
    const { Ajv } = await import("ajv");
    const object = (shape) => jsonObject(named(shape));
    const validate = new Ajv().compile(object(orderInJsonSchema({ object })));
    return (value) => (validate(value) ? value : undefined);
  },

  async zod(named) {
    const z = await import("zod");
    const object = (shape) => z.object(named(shape));
    const schema = object(orderInZod({ ...z, object }));
    return (value) => schema.safeParse(value).data;
  },
};

export const CHECKERS = Object.keys(checkers);

/** The order under other names, which V8 and each library take for another shape. */
async function variant(contender, suffix) {
  const named = (fields) => Object.fromEntries(Object.entries(fields).map(([name, value]) => [name + suffix, value]));
  const isObject = (value) => value?.constructor === Object;
  const toJson = (order) => JSON.stringify(order, (_, value) => (isObject(value) ? named(value) : value));
  return { toJson, read: await checkers[contender](named) };
}

/** Checks orders of several shapes in turn, so that code which all shapes share cannot be optimised for one of them. */
export async function check({ contender, shapes, count }) {
  const variants = await Promise.all(Array.from({ length: shapes }, (_, i) => variant(contender, i)));
  const texts = variants.map(({ toJson }) => toJson(sampleOrder(count)));
  const length = shapes * Math.ceil(BATCH_ITEMS / count / shapes);
  return {
    inputs: () =>
      Array.from({ length }, (_, i) => ({ read: variants[i % shapes].read, order: JSON.parse(texts[i % shapes]) })),
    run: ({ read, order }) => read(order),
    verify(order, i) {
      deepStrictEqual(order, JSON.parse(texts[i % shapes]));
      if (i >= shapes) return;
      const { read, toJson } = variants[i];
      for (const wrong of wrongOrders) equal(read(JSON.parse(toJson(wrong))), undefined);
    },
  };
}

/** Enough filtering for one request that the cost of `mux.fetch` does not show. */
const ORDERS_A_RESPONSE = 200;

/** The outer middleware keeps all but the last order from being sent, so that only the filter is timed. */
export async function filter({ count }) {
  const [{ defineEnum, ServeMux }, fields] = await Promise.all([import("enumux"), import("enumux/fields")]);
  const { responds } = await import("enumux/middleware");
  const order = sampleOrder(count);
  const saved = Array(ORDERS_A_RESPONSE).fill(await saveOrder(order));
  const lastOnly = (next) => async (c) => (await next(c)).at(-1);
  const mux = new ServeMux();
  mux
    .with(lastOnly, responds({ 200: [{ id: fields.integer(), ...orderInEnumux({ ...fields, defineEnum }) }] }))
    .get("/", () => saved);
  return {
    async: true,
    inputs: () => ["/"],
    run: async (path) => (await mux.fetch(path)).json(),
    verify: (body) => deepStrictEqual(body, { id: ORDER_ID, ...order }),
  };
}
