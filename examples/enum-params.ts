// npx tsx examples/enum-params.ts
import { EnumRegistry, ServeMux, serve } from "enumux";
import { validate } from "enumux/middleware";

const enums = new EnumRegistry();
const Size = enums.define("Size", ["small", "medium", "large"], { ignoreCase: true });
const Topping = enums.define("Topping", ["basil", "olives", "onions"]);
enums.define("Currency", ["EUR", "USD"]);

const mux = new ServeMux();
const order = validate({ params: { size: Size }, query: { toppings: Topping.list({ max: 2 }).default([]) } });
mux.with(order).get("/pizzas/{size}", (c) => ({
  slices: Size.match(c.input.params.size, { small: () => 4, medium: () => 6, large: () => 8 }),
  toppings: c.input.query.toppings,
}));

// A field may also be the type name of an enum in the registry.
const purchase = validate({
  headers: { "x-currency": "Currency" },
  body: { pizzas: [{ size: Size }] },
  registry: enums,
});
mux.with(purchase).post("/orders", (c) => c.input);

const { url } = await serve(mux, { port: process.env.PORT });
console.log(`Try ${url}/pizzas/LARGE?toppings=basil,olives and then ${url}/pizzas/lrage`);
