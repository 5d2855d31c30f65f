// Compiles the source into dist/, and then joins the files of each folder that a server loads into the folder's
// index.js. Node takes about half a millisecond over each file, which is a quarter of enumux's start-up time.

import { spawnSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { rollup } from "rollup";

const JOINED = ["src/routing", "src/enum", "src/http", "src/validation", "middleware"];
const ENTRIES = ["index.js", "public.js"];

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync(process.execPath, ["node_modules/typescript-7/bin/tsc"], { stdio: "inherit" });
if (status !== 0) process.exit(1);

for (const folder of JOINED.map((name) => join("dist", name))) {
  const file = join(folder, "index.js");
  const bundle = await rollup({
    input: file,
    external: (id, importer, resolved) => !!importer && !resolved && !id.startsWith("./"),
    makeAbsoluteExternalsRelative: false,
    treeshake: false,
  });
  await bundle.write({ file });
  for (const name of readdirSync(folder)) {
    if (name.endsWith(".js") && !ENTRIES.includes(name)) rmSync(join(folder, name));
  }
}
