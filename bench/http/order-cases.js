// Orders that show that a server makes every check of the order workload.

import { MAX, sampleOrder } from "../servers/shared/orders.js";

const valid = sampleOrder();

/** `undefined` leaves a field out. The changed item is the last, so a server must read the whole list to find it. */
const withFields = (fields) => ({ ...valid, ...fields });
const withCustomer = (fields) => withFields({ customer: { ...valid.customer, ...fields } });
const withLastItem = (item) => withFields({ items: valid.items.with(-1, item) });
const withItem = (fields) => withLastItem({ ...valid.items.at(-1), ...fields });

const each = (make, wrong) =>
  Object.entries(wrong).flatMap(([name, values]) => values.map((value) => make({ [name]: value })));

const wrongText = (max) => [undefined, null, 7, "", "x".repeat(max + 1)];

export const wrongOrders = [
  [],
  ...each(withFields, {
    customer: [undefined, null, "Ingrid"],
    currency: [undefined, null, "neither"],
    items: [undefined, null, valid.items[0], [], Array(MAX.items + 1).fill(valid.items[1])],
  }),
  ...each(withCustomer, { name: wrongText(MAX.name), email: wrongText(MAX.email) }),
  ...[null, "SKU-1"].map(withLastItem),
  ...each(withItem, {
    sku: wrongText(MAX.sku),
    quantity: [undefined, null, "3", 1.5, 0, MAX.quantity + 1],
    unit: [undefined, null, "neither"],
    price: [undefined, null, "4.99", -0.01],
    note: [null, 7, "x".repeat(MAX.note + 1)],
  }),
];

/** Valid orders with a value at each limit. */
export const ordersAtLimits = [
  sampleOrder(1),
  withFields({ items: Array(MAX.items).fill(valid.items[1]) }),
  withCustomer({ name: "x".repeat(MAX.name), email: "x".repeat(MAX.email) }),
  withItem({ sku: "x".repeat(MAX.sku), quantity: MAX.quantity, note: "x".repeat(MAX.note) }),
  withItem({ sku: "x", quantity: 1, price: 0, note: "" }),
];
