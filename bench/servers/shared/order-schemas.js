// The same order in each schema language. Each function gives the order's top-level fields.
// It takes its library as an argument, so that a server loads only its own, and a `--base` gets its own enumux.

import { CURRENCIES, MAX, UNITS } from "./orders.js";

export function orderInEnumux({ defineEnum, integer, number, object, string }) {
  const text = (max) => string({ min: 1, max });
  const item = object({
    sku: text(MAX.sku),
    quantity: integer({ min: 1, max: MAX.quantity }),
    unit: defineEnum("Unit", UNITS),
    price: number({ min: 0 }),
    note: string({ max: MAX.note }).optional(),
  });
  return {
    customer: object({ name: text(MAX.name), email: text(MAX.email) }),
    currency: defineEnum("Currency", CURRENCIES),
    items: item.list({ min: 1, max: MAX.items }),
  };
}

export function orderInZod(z) {
  const text = (max) => z.string().min(1).max(max);
  const item = z.object({
    sku: text(MAX.sku),
    quantity: z.int().min(1).max(MAX.quantity),
    unit: z.enum(UNITS),
    price: z.number().min(0),
    note: z.string().max(MAX.note).optional(),
  });
  return {
    customer: z.object({ name: text(MAX.name), email: text(MAX.email) }),
    currency: z.enum(CURRENCIES),
    items: z.array(item).min(1).max(MAX.items),
  };
}

/** The JSON Schema of an object in which every property but a note is required. */
export const jsonObject = (properties) => ({
  type: "object",
  properties,
  required: Object.keys(properties).filter((name) => !name.startsWith("note")),
});

export function orderInJsonSchema({ object }) {
  const text = (maxLength) => ({ type: "string", minLength: 1, maxLength });
  const item = object({
    sku: text(MAX.sku),
    quantity: { type: "integer", minimum: 1, maximum: MAX.quantity },
    unit: { type: "string", enum: UNITS },
    price: { type: "number", minimum: 0 },
    note: { type: "string", maxLength: MAX.note },
  });
  return {
    customer: object({ name: text(MAX.name), email: text(MAX.email) }),
    currency: { type: "string", enum: CURRENCIES },
    items: { type: "array", items: item, minItems: 1, maxItems: MAX.items },
  };
}
