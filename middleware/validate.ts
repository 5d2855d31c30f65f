import type { EnumRegistry } from "../src/enum/index.ts";
import type { Context, Handler, Middleware } from "../src/http/index.ts";
import { type Output, type Section, type ValidateOptions, Validator } from "../src/validation/index.ts";

type EnumsOf<O> = O extends { registry: EnumRegistry<infer E> } ? E : never;

/** What `validate(options)` puts in `c.input`. */
export type Input<O> = { [S in keyof O & Section]: Output<O[S], EnumsOf<O>> };

/** An automatic answer is not validated, but the middleware after this one may still look into `c.input`. */
const withNoInput = (c: Context) => c.extend({ input: { params: {}, query: {}, headers: {}, body: {} } });

/** Checks a request's fields and puts their canonical, typed values in `c.input`, or answers 400 with all that is wrong. */
export function validate<const O extends ValidateOptions>(
  options: O & Record<Exclude<keyof O, keyof ValidateOptions>, never>,
): Middleware<{ readonly input: Input<O> }> {
  const validator = new Validator(options);
  const middleware =
    (next: Handler): Handler =>
    (c) =>
      c.route === undefined ? next(withNoInput(c)) : validator.run(c, next);
  return Object.assign(middleware as never, { declares: { validate: options } });
}
