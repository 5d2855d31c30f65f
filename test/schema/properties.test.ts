import { defineEnum, defineFlags, EnumCache, EnumError } from "enumux/enum";
import fc from "fast-check";
import { expect, test } from "vitest";
import { numbered } from "./support.ts";

const settings = { seed: 1, numRuns: 200 };

const name = fc.string({ unit: "grapheme", minLength: 1, maxLength: 6 }).filter((text) => text.trim() !== "");
const names = fc.uniqueArray(name, { minLength: 1, maxLength: 9, selector: (text) => text.normalize() });

test("any names parse from each Unicode form, and come back from either codec", () => {
  fc.assert(
    fc.property(names, fc.integer(), (declared, first) => {
      const E = defineEnum(
        "E",
        declared.map((name, i) => ({ name, id: first + i })),
      );
      const [byId, byName] = [E.codec("id"), E.codec("name")];
      for (const name of declared) {
        expect([name, name.normalize("NFC"), name.normalize("NFD")].map(E.parse)).toEqual([name, name, name]);
        expect([byId.fromDb(byId.toDb(name)), byName.fromDb(byName.toDb(name))]).toEqual([name, name]);
      }
    }),
    settings,
  );
});

test("whatever comes in, parse, tryParse and validate agree, and only an EnumError is thrown", () => {
  const E = defineEnum("E", { a: 0, b: { aliases: ["c"] } }, { ignoreCase: true, acceptIds: true });
  const near = fc.constantFrom("a", "A", "c", "0", 0, 1, 1n, "");
  fc.assert(
    fc.property(fc.oneof(near, fc.anything({ withBigInt: true, withNullPrototype: true })), (value) => {
      const result = E["~standard"].validate(value);
      expect(E.tryParse(value)).toBe(result.issues ? undefined : result.value);
      if (result.issues) expect(() => E.parse(value)).toThrow(EnumError);
      else expect(E.names).toContain(E.parse(value));
    }),
    settings,
  );
});

test("one slip in a name is always suggested back", () => {
  const slips = [
    (text: string, i: number) => text.slice(0, i) + text.slice(i + 1),
    (text: string, i: number) => `${text.slice(0, i)}_${text.slice(i)}`,
    (text: string, i: number) => `${text.slice(0, i)}_${text.slice(i + 1)}`,
    (text: string, i: number) => text.slice(0, i) + text.charAt(i + 1) + text.charAt(i) + text.slice(i + 2),
  ];
  fc.assert(
    fc.property(fc.stringMatching(/^[a-e]{4,9}$/), fc.constantFrom(...slips), fc.nat(), (name, slip, at) => {
      const text = slip(name, at % name.length);
      fc.pre(text !== name);
      expect(defineEnum("E", [...numbered(5), name])["~standard"].validate(text).issues?.[0]?.suggestion).toBe(name);
    }),
    settings,
  );
});

/** Flags at any bits below `width`, and two sets of those bits. */
const flagsAndSets = (width: number) =>
  fc
    .uniqueArray(fc.nat(width - 1), { minLength: 1, maxLength: 12 })
    .chain((bits) => fc.tuple(fc.constant(bits), fc.shuffledSubarray(bits), fc.shuffledSubarray(bits)));
const named = (bits: number[]) => bits.map((bit) => `b${bit}`);
const inOrder = (bits: number[]) => named([...new Set(bits)].sort((a, b) => a - b));

test.each([
  [53, Number],
  [64, BigInt],
  [200, BigInt],
])("flags of %i bits encode, format and combine as sets do", (width, convert) => {
  fc.assert(
    fc.property(flagsAndSets(width), ([bits, a, b]) => {
      const F = defineFlags(
        "F",
        bits.map((bit) => ({ name: `b${bit}`, id: convert(2n ** BigInt(bit)) })),
      );
      const value = named(a);
      expect(F.encode(value)).toBe(convert(a.reduce((sum, bit) => sum + 2n ** BigInt(bit), 0n)));
      expect(F.decode(F.encode(value))).toEqual(inOrder(a));
      expect(F.parse(F.format(value))).toEqual(inOrder(a));
      for (const storage of ["id", "name"] as const) {
        const { toDb, fromDb } = F.codec(storage);
        expect(fromDb(toDb(value))).toEqual(inOrder(a));
      }

      const onlyA = a.filter((bit) => !b.includes(bit));
      const onlyB = b.filter((bit) => !a.includes(bit));
      expect(F.has(value, named(b))).toBe(onlyB.length === 0);
      expect(F.add(value, named(b))).toEqual(inOrder([...a, ...b]));
      expect(F.remove(value, named(b))).toEqual(inOrder(onlyA));
      expect(F.toggle(value, named(b))).toEqual(inOrder([...onlyA, ...onlyB]));
    }),
    settings,
  );
});

test("any union of overlapping composites decodes to names with the same mask", () => {
  const masks = fc.uniqueArray(fc.nat(63), { minLength: 1, maxLength: 8 });
  fc.assert(
    fc.property(
      masks.chain((ids) => fc.tuple(fc.constant(ids), fc.subarray(ids))),
      ([ids, some]) => {
        const F = defineFlags(
          "F",
          ids.map((id) => ({ name: `m${id}`, id })),
        );
        const mask = some.reduce((a, b) => a | b, 0);
        expect(F.encode(F.decode(mask))).toBe(mask);
        expect(F.parse(F.format(F.decode(mask)))).toEqual(F.decode(mask));
      },
    ),
    settings,
  );
});

test("a cache's two directions agree with a model after any sequence of changes", () => {
  const ids = [-1, 0, 1, 2, 3, 4, 5, 6];
  const words = [..."abcdefgh"];
  // The empty name makes some changes fail.
  const pair = fc.tuple(fc.constantFrom(...ids), fc.constantFrom(...words, ""));
  const change = fc.tuple(
    fc.constantFrom("set", "byName", "byId", "replace"),
    fc.array(pair, { minLength: 1, maxLength: 3 }),
  );
  fc.assert(
    fc.property(fc.array(change, { maxLength: 25, size: "max" }), (changes) => {
      const cache = new EnumCache("C");
      let model: [number, string][] = [];
      for (const [kind, given] of changes) {
        const byName = Object.fromEntries(given.map(([id, name]) => [name, id]));
        const [pairs, apply] = {
          set: [given.slice(0, 1), () => cache.set(...(given[0] as [number, string]))],
          byName: [Object.entries(byName).map(([name, id]) => [id, name]), () => cache.setAllIdByName(byName)],
          byId: [[...new Map(given)], () => cache.setAllNameById(Object.fromEntries(given))],
          replace: [given, () => cache.replace(given)],
        }[kind] as [typeof model, () => unknown];

        const used = new Set(pairs.flat());
        if (used.has("") || used.size < 2 * pairs.length) expect(apply).toThrow(EnumError);
        else {
          apply();
          const kept = kind === "replace" ? [] : model.filter(([id, name]) => !used.has(id) && !used.has(name));
          model = [...kept, ...pairs];
        }

        expect(words.filter(cache.tryParse)).toEqual(model.map(([, name]) => name).sort());
        expect(cache.sortIds()).toEqual(model.map(([id]) => id).sort((a, b) => a - b));
        expect(model.map(([id, name]) => [cache.idOf(name), cache.nameOf(id)])).toEqual(model);
      }
    }),
    settings,
  );
});
