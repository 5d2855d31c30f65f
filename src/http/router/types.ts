import type { ServerResponse } from "node:http";
import type { Context } from "../context/context.ts";
import type { Middleware } from "../context/handler.ts";
import type { HttpError } from "../errors/problem.ts";
import type { Missing, NoneMissing } from "./missing-fields.ts";

type Names<P> = P extends `${string}{${infer Name}}${infer Tail}`
  ? (Name extends `${infer Rest}...` ? Rest : Exclude<Name, "$">) | Names<Tail>
  : never;

/** The params of a pattern: `Params<"/users/{id}">` is `{ id: string }`. */
export type Params<P extends string> = string extends P
  ? Readonly<Record<string, string>>
  : { readonly [Name in Names<P>]: string };

/** What a router has, and the params of one more pattern. */
export type Under<Has, P extends string> = Has & { readonly params: Params<P> };

/** What `c.redirect()` gives under `responds`: nothing, but told apart from a handler that forgets to respond. */
// biome-ignore lint/suspicious/noConfusingVoidType: an intersection with `undefined` would be `never`.
export type Redirected = void & { readonly "~redirected": true };

/** The responses that are not JSON, and so fit under any `responds`. */
type NotJson =
  HttpError | Response | Redirected | ServerResponse | ArrayBufferView | ArrayBuffer | Blob | AsyncIterable<unknown>;

/** What a handler may return under one status. A router's `Replies` is a union of these, or `unknown`. */
export type Reply<Status, Value> = { readonly status: Status; readonly value: Value };

// Here and below, `Replies` stands only before `extends`. Anywhere else it would make `Router` invariant in it, and a
// router with `responds` would no longer pass for a `Router<Has>`.
type ValueOf<Replies> = Replies extends { readonly value: infer Value } ? Value : unknown;

/** `Promise` is named beside `PromiseLike` for the shorter message that it gives. */
type Eventually<Value> = Value | Promise<Value> | PromiseLike<Value>;

// `Has` comes first, so that what middleware adds outranks a method of the context with the same name.
export type RouteHandler<Has, P extends string, Replies> = (
  c: Under<Has, P> & Context<{}>,
) => Eventually<ValueOf<Replies> | NotJson>;

/**
 * The arguments that register a route. `More` and `Given` are there for the compiler's messages: `More` says what to
 * write for `get(path, auth, handler)`, as Express has it, and `Given`, the handler's own type, names a missing field.
 * Both checks stand on the pattern, because the compiler reports only the first argument that fails.
 */
export type RouteArguments<Has, P extends string, Replies, More extends unknown[], Given> = [
  pattern: P & NoMore<More> & NoInfer<HasFields<Given, ValueOf<Replies>>>,
  handler: RouteHandler<Has, P, Replies> | InferOnly<Given>,
  ...more: More,
];

/**
 * Always `never`, so it adds nothing to a union, but the compiler infers `Given` from the branch that is not taken. The
 * signature keeps a handler callable where `Given` is unresolved, and keeps a generic handler generic.
 */
type InferOnly<Given> = Given extends unknown ? never : Given & ((c: unknown) => never);

/** `unknown` unless the handler leaves out a field. The first two tests spare a right route the search. */
type HasFields<Given, Value> = [Given] extends [never]
  ? unknown
  : [Given] extends [Returning<Eventually<Value | NotJson>>]
    ? unknown
    : NoneMissing<Missing<JsonOf<Given>, Value>>;

type Returning<Result> = (c: never) => Result;

type JsonOf<Given> = Given extends Returning<infer Result> ? Exclude<Awaited<Result>, NotJson> : never;

type NoMore<More> = More extends [unknown, ...unknown[]]
  ? { "takes one handler. Middleware goes in with(): with(auth).get(path, handler)": never }
  : unknown;

/** Any middleware. The first member types one that is written inline; `InOrder` checks the others. */
export type Stack<Has> = readonly (Middleware<{}, Has> | CallableFunction)[];

/** The arguments of `use` and `with`. The list tells a generic call among them, as `rateLimit({ key })`, what `c` has. */
export type StackArguments<Has, M extends Stack<Has>> = M | Middleware<{}, Has>[];

// Inferring both arguments at once lets the checker match `Middleware` by name, which is far quicker than by structure.
type AddsOf<M> = M extends DeclaresReplies ? Redirects : M extends Middleware<infer Adds, infer _Needs> ? Adds : {};

// Here and below, the test for an empty list comes first. It spares the checker two inferences for each call of `with`.
/** What a router has after these middleware. */
export type After<Has, M> = M extends readonly []
  ? Has
  : M extends readonly [infer First, ...infer Rest]
    ? After<Has & AddsOf<First>, Rest>
    : // After a spread list, which may be empty and so adds nothing.
      M extends readonly [...infer Before, infer Last]
      ? After<Has, Before> & AddsOf<Last>
      : Has;

type Redirects = { redirect(...to: Parameters<Context["redirect"]>): Redirected };

/** Tells `Responding` from other middleware, which spares the checker a match by structure on each route. */
type DeclaresReplies = { readonly "~answer": unknown };

/** Middleware that declares the type of response for each of some statuses. */
export type Responding<Replies> = Middleware<Redirects> & {
  /** Only a type. */
  readonly "~answer": Replies;
};

type Besides<Replies, Taken> = Replies extends { readonly status: infer Status }
  ? Status extends Taken
    ? never
    : Replies
  : never;

type WithReplies<Replies, M> = M extends { readonly "~answer": infer Inner extends Reply<unknown, unknown> }
  ? Besides<Replies, Inner["status"]> | Inner
  : Replies;

/** The responses that are declared after these middleware. If two name the same status, the later one wins. */
export type RepliesAfter<Replies, M> = M extends readonly []
  ? Replies
  : M extends readonly [infer First, ...infer Rest]
    ? RepliesAfter<WithReplies<Replies, First>, Rest>
    : M extends readonly [...infer Before, infer Last]
      ? WithReplies<RepliesAfter<Replies, Before>, Last>
      : Replies;

/** `unknown` if `Has` meets `Needs`; else a type that nothing has, named so that the compiler's message explains. */
export type Meets<Has, Needs> = [Context<{}> & Has] extends [Needs]
  ? unknown
  : { "needs earlier middleware or a prefix to add": Needs };

/**
 * Checks each middleware against what those before it add. It stands as the type of `this`: as a type of the arguments,
 * it would have the checker build every array method anew for each call.
 */
export type InOrder<Has, M> = M extends readonly []
  ? unknown
  : M extends readonly [infer First, ...infer Rest]
    ? Fits<Has, First> & InOrder<Has & AddsOf<First>, Rest>
    : M extends readonly [...infer Before, infer Last]
      ? InOrder<Has, Before> & Fits<After<Has, Before>, Last>
      : unknown;

type Fits<Has, M> = M extends DeclaresReplies
  ? unknown
  : M extends Middleware<infer _Adds, infer Needs>
    ? Meets<Has, Needs>
    : { "needs middleware: write logging(), not logging; wrap (req, res, next) in fromConnect()": never };

/** A `ServeMux`, as `mount` sees it. `Given` is what it expects of its parent. */
export interface Mountable<Given> {
  readonly "~given"?: (given: Given) => void;
  routes(): readonly object[];
}
