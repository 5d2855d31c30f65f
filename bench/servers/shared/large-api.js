// An API of many routes, no two of which share a shape: every field's name ends with its route's number.

export const ROUTE_COUNT = 1000;

/** `named` gives an object's fields the route's names. */
export const largeApi = Array.from({ length: ROUTE_COUNT }, (_, i) => ({
  path: `/things${i}`,
  named: (fields) => Object.fromEntries(Object.entries(fields).map(([name, value]) => [`${name}${i}`, value])),
}));

/** What each route's handler returns: the body with an id, and a secret for the filter to drop. */
export const stored = (body) => ({ id: 1, ...body, secret: "internal note" });
