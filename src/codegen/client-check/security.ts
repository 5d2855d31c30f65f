// Compares the credentials that the clients may send with those that an operation now needs.

import { show } from "../error.ts";
import type { Security } from "./document.ts";
import { type Finding, found } from "./findings.ts";

type Credential = Security[number][number];

/** How a scheme's credentials travel, which is all that the server sees of it. */
function carrierOf({ definition: { type, scheme, in: location, name } }: Credential): string | undefined {
  if (type === "oauth2" || type === "openIdConnect") return "http bearer";
  if (type === "http") return `http ${scheme}`.toLowerCase();
  if (type === "apiKey") return `${location} ${location === "header" ? `${name}`.toLowerCase() : name}`;
  return undefined;
}

function provides(held: Credential, needed: Credential): boolean {
  const [has, needs] = [carrierOf(held), carrierOf(needed)];
  const isSame = has && needs ? has === needs : held.name === needed.name;
  return isSame && needed.scopes.every((scope) => held.scopes.includes(scope));
}

export function compareSecurity(then: Security, now: Security): Finding[] {
  const passes = (held: Security[number]) =>
    now.some((way) => way.every((needed) => held.some((credential) => provides(credential, needed))));
  const lost = then.find((way) => !passes(way));
  if (!lost) return [];
  const spellOne = (credential: Credential) => {
    const details = [carrierOf(credential) ?? [], credential.scopes].flat().join(", ");
    return `${show(credential.name)}${details && ` (${JSON.stringify(details).slice(1, -1)})`}`;
  };
  const spell = (way: Security[number]) => way.map(spellOne).join(" and ");
  const text = `now needs the credentials ${now.map(spell).join(" or ")}, and the clients may send ${spell(lost) || "none"}`;
  return [found({ code: "credentials_required", text })];
}
