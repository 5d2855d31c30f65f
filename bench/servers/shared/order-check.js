// The rules of order-schemas.js, written by hand for the servers with no framework.

import { CURRENCIES, MAX, UNITS } from "./orders.js";

const currencies = new Set(CURRENCIES);
const units = new Set(UNITS);

const isText = (value, min, max) => typeof value === "string" && value.length >= min && value.length <= max;

const isItem = (item) =>
  isText(item?.sku, 1, MAX.sku) &&
  Number.isInteger(item.quantity) &&
  item.quantity >= 1 &&
  item.quantity <= MAX.quantity &&
  units.has(item.unit) &&
  Number.isFinite(item.price) &&
  item.price >= 0 &&
  (item.note === undefined || isText(item.note, 0, MAX.note));

export const isOrder = (order) =>
  isText(order?.customer?.name, 1, MAX.name) &&
  isText(order.customer.email, 1, MAX.email) &&
  currencies.has(order.currency) &&
  Array.isArray(order.items) &&
  order.items.length >= 1 &&
  order.items.length <= MAX.items &&
  order.items.every(isItem);
