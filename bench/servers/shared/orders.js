// What every server shares in the order workload: the rules, the store, and the filter that is written by hand.

export const CURRENCIES = ["EUR", "GBP", "JPY", "NOK", "USD"];
export const UNITS = ["each", "box", "kg", "metre"];

/** The largest length of each string, number of items, and quantity. The smallest is 1, but a note may be empty. */
export const MAX = { name: 100, email: 254, sku: 32, note: 200, items: 1000, quantity: 10_000 };

export const ORDER_ID = 70_412;

/** A valid order. With 30 items it is about 2 kB of JSON. One item in five has a note. */
export const sampleOrder = (count = 30) => ({
  customer: { name: "Ingrid Solberg", email: "ingrid.solberg@example.com" },
  currency: "NOK",
  items: Array.from({ length: count }, (_, i) => ({
    sku: `SKU-${10_000 + i * 37}`,
    quantity: 1 + (i % 12),
    unit: UNITS[i % UNITS.length],
    price: (499 + (i % 30) * 135) / 100,
    ...(i % 5 === 0 && { note: "Leave at the door" }),
  })),
});

/**
 * Gives the order as it is stored: with an id, and at each level one column that must not be sent. It is async, so
 * that each server pays for an await, but has no wait that would hide the server's own cost.
 */
export async function saveOrder({ customer, currency, items }) {
  return {
    id: ORDER_ID,
    customer: { name: customer.name, email: customer.email, creditScore: 710 },
    currency,
    items: items.map(({ sku, quantity, unit, price, note }) => ({ sku, quantity, unit, price, note, cost: 3 })),
    fraudScore: 2,
  };
}

export const publicOrder = ({ id, customer, currency, items }) => ({
  id,
  customer: { name: customer.name, email: customer.email },
  currency,
  items: items.map(({ sku, quantity, unit, price, note }) => ({ sku, quantity, unit, price, note })),
});
