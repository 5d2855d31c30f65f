import { builtIn, type Context, type Handler, type Middleware } from "../src/http/index.ts";
import type { EnumRegistry, Output } from "../src/schema/index.ts";
import { type Section, type ValidateOptions, Validator } from "../src/validation/index.ts";

type EnumsOf<O> = O extends { registry: EnumRegistry<infer E> } ? E : never;

/** What `validate(options)` puts in `c.input`. */
export type Input<O> = { [S in keyof O & Section]: Output<O[S], EnumsOf<O>> };

/** An automatic response, such as a 404, is not validated, but the middleware after this one may still look into `c.input`. */
const withNoInput = (c: Context) => c.extend({ input: { params: {}, query: {}, headers: {}, body: {} } });

/** Checks a request's fields and puts their canonical, typed values in `c.input`, or responds with a validation error. */
export function validate<const O extends ValidateOptions>(
  options: O & Record<Exclude<keyof O, keyof ValidateOptions>, never>,
): Middleware<{ readonly input: Input<O> }> {
  const validator = new Validator(options);
  const middleware: Middleware<{ readonly input: Input<O> }> = (typed) => {
    // The declaration gives `c.input` its type, and the validator, which knows no types, makes that true.
    const next = typed as Handler;
    return (c) => (c.route === undefined ? next(withNoInput(c)) : validator.run(c, next));
  };
  return builtIn("validate", middleware, {
    declares: { validate: options },
    bodyLimit: options.bodyLimit,
    review: ({ params, bodyLimit }) => validator.review(params, options.bodyLimit ?? bodyLimit),
  });
}
