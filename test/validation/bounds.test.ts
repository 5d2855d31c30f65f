import { expect, test } from "vitest";
import { runProgram } from "../support/program.ts";
import { FORM } from "../support/validation.ts";

const SERVICE = `
  import { ServeMux, serve } from "enumux";
  import { integer, lazy, object, record, string } from "enumux/fields";
  import { validate } from "enumux/middleware";
  import { z } from "zod";

  const Tree = object({ k: lazy(() => Tree).optional(), n: integer().optional() }, { name: "Tree" });
  const body = {
    rows: object({ n: integer() }).list().optional(),
    map: record(string(), { n: integer().optional() }).optional(),
    tree: Tree.optional(),
    any: z.unknown().optional(),
    sums: z.record(z.string(), z.number()).optional(),
  };
  const mux = new ServeMux().get("/", () => ({ polluted: "n" in {} }));
  mux.with(validate({ body })).post("/", (c) => JSON.stringify(c.input.body).slice(0, 100));
  mux.with(validate({ body: z.record(z.string(), z.object({ n: z.number() })) })).post("/open", () => "");
  await serve(mux);`;

/** Just under 1 MiB of pairs. */
function megabyte(pairOf) {
  let text = "";
  for (let i = 0; text.length < 1_000_000; i++) text += `${pairOf(i)}&`;
  return text;
}

test("hostile names get a 400 or a harmless value, under a heap of 256 MB", async () => {
  const program = await runProgram(["--max-old-space-size=256", "--input-type=module", "--eval", SERVICE]);
  expect(program.port, program.output).toBeDefined();
  const post = async (body, path = "/") => {
    const { status, text, json } = await program.call(path, { body, headers: FORM });
    return status === 400 ? json.errors[0].code : `${status} ${text}`;
  };

  expect(await post(`rows[4294967294][n]=1&rows[${"9".repeat(400)}][n]=2`)).toBe('200 {"rows":[{"n":1},{"n":2}]}');
  for (const name of ["map[__proto__][n]", "any[__proto__][n]", "__proto__[n]", "tree[constructor][prototype][n]"]) {
    expect(await post(`${name}=1`), name).toBe("200 {}");
  }
  expect(await post("__proto__[n]=1", "/open")).toBe("200 ");
  for (const name of ["tree", "any", "rows[0][n]"]) {
    expect(await post(`${name}${"[k]".repeat(300_000)}=1`), name).toBe("invalid_type");
  }
  expect(await post(`tree${"[".repeat(500_000)}${"]".repeat(500_000)}=1`)).toBe("200 {}");
  expect(await post(megabyte((i) => `rows[${i}][n]=1`))).toBe("too_many");
  expect(await post(megabyte((i) => `map[${i}][n]=1`))).toBe("too_many");
  expect(await post(megabyte(() => `tree${"[k]".repeat(30)}[n]=1`))).toBe("repeated");
  expect(await post(megabyte((i) => `any[k${i}]${"[k]".repeat(30)}=1`))).toMatch(/^200 /);
  expect(await post(megabyte((i) => `sums[k${i}]=1`))).toMatch(/^200 \{"sums":\{"k0":1,/);
  expect(
    await post(
      megabyte((i) => `k${i}[n]=1`),
      "/open",
    ),
  ).toBe("200 ");
  expect((await program.call("/")).json).toEqual({ polluted: false });
});
