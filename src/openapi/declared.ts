// Sums up what the middleware of one route declare.

import type { AnyEnum } from "../enum/index.ts";
import type { RouteInfo } from "../http/index.ts";
import { type Node, type Section, toNode, type ValidateOptions } from "../validation/index.ts";
import { type Answer, answersOf, type DescribeOptions } from "./describe.ts";

export interface Declared {
  /** For each part of a request, the shapes that it has to pass, one from each validator. */
  readonly inputs: Readonly<Record<Section, readonly Node[]>>;
  readonly answers: ReadonlyMap<string, Answer>;
  readonly tags: readonly string[];
}

export const descriptionsOf = ({ declared }: RouteInfo): DescribeOptions[] =>
  declared.flatMap((entry) => (entry as { describe?: DescribeOptions }).describe ?? []);

/** The innermost `describe` that gives this option, which is the one that counts. */
export const giverOf = (route: RouteInfo, option: keyof DescribeOptions): DescribeOptions | undefined =>
  descriptionsOf(route).findLast((options) => options[option] !== undefined);

export const optionOf = <Option extends keyof DescribeOptions>(route: RouteInfo, option: Option) =>
  giverOf(route, option)?.[option];

export function declaredBy(route: RouteInfo): Declared {
  const validators = route.declared.flatMap((entry) => (entry as { validate?: ValidateOptions }).validate ?? []);
  const shapes = (section: Section) =>
    validators.flatMap((options) =>
      options[section] === undefined ? [] : toNode(options[section], section, options.registry),
    );
  const descriptions = descriptionsOf(route);
  return {
    inputs: { params: shapes("params"), query: shapes("query"), headers: shapes("headers"), body: shapes("body") },
    answers: new Map(descriptions.flatMap(answersOf)),
    tags: [...new Set(descriptions.flatMap(({ tags = [] }) => tags))],
  };
}

function enumsIn(node: Node): AnyEnum[] {
  if (node.kind === "leaf") return node.spec ? [node.spec.source] : [];
  return node.kind === "list" ? enumsIn(node.item) : node.fields.flatMap((field) => enumsIn(field.node));
}

export const enumsOf = ({ inputs, answers }: Declared): AnyEnum[] =>
  [...Object.values(inputs).flat(), ...[...answers.values()].flatMap(({ body }) => body ?? [])].flatMap(enumsIn);
