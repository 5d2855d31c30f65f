/** In an object literal, `__proto__` sets the prototype and makes no member. */
const isIdentifier = (key: string) => /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(key) && key !== "__proto__";

/** Generators write these as the names of constants. A key that is an identifier stays, and the others give way. */
export function toIdentifiers(keys: readonly string[]): string[] {
  const taken = new Set(keys.filter(isIdentifier));
  const nextSuffix = new Map<string, number>();
  return keys.map((key) => {
    if (isIdentifier(key)) return key;
    const words = key.match(/(?:(?!_)\p{ID_Continue})+/gu) ?? ["value"];
    const base = words.join("_").replace(/^(?!\p{ID_Start})/u, "_");
    let name = base;
    let n = nextSuffix.get(base) ?? 2;
    while (taken.has(name)) name = `${base}_${n++}`;
    nextSuffix.set(base, n);
    taken.add(name);
    return name;
  });
}
