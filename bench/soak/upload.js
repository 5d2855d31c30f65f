// A very large upload, to the program in docs/validation.md, must go to disk whole and not pile up in memory.

import { createHash, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createReadStream, readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { startServer, stop } from "../lib/children.js";
import { check } from "../lib/cli.js";
import { peakResidentBytes, residentBytes } from "../lib/machine.js";
import { ROOT, temporaryProject } from "../lib/project.js";
import { megabytes, printTable } from "../lib/report.js";

const MAX_RESIDENT = 150e6;
const CHUNK = 1e6;
const BOUNDARY = "----soak4c1e97b05d3a8f26";
const HEADING = "## Very large uploads";
const SERVE = "await serve(mux, {";

/** Writes the recipe as JavaScript, changed only to work in `folder`, take a free port and say which. */
function writeRecipe(folder) {
  const section = readFileSync(join(ROOT, "docs/validation.md"), "utf8").split(HEADING)[1];
  const recipe = /```ts\n(.*?)```/s.exec(section)?.[1];
  check(recipe?.includes(SERVE), `docs/validation.md has no program with "${SERVE}" under "${HEADING}".`);
  const source = `process.chdir(${JSON.stringify(folder)});
    ${recipe.replace(SERVE, `const served = ${SERVE} port: 0,`)}
    console.error("Listening on " + served.url);`;
  // Compiled here, since a loader in the server would count towards its memory.
  const { transformSync } = createRequire(ROOT)("esbuild");
  const file = join(folder, "main.js");
  writeFileSync(file, transformSync(source, { loader: "ts" }).code);
  return file;
}

/** Sends as fast as the server reads. Each chunk is numbered, so that one out of its place changes the digest. */
async function send(url, chunks) {
  const hash = createHash("sha1");
  const noise = randomBytes(CHUNK);
  function* form() {
    yield `--${BOUNDARY}\r\ncontent-disposition: form-data; name="video"; filename="talk.mp4"\r\n\r\n`;
    for (let i = 0; i < chunks; i++) {
      const chunk = Buffer.from(noise);
      chunk.writeUInt32BE(i);
      hash.update(chunk);
      yield chunk;
    }
    yield `\r\n--${BOUNDARY}--\r\n`;
  }
  const headers = { "content-type": `multipart/form-data; boundary=${BOUNDARY}` };
  const req = request(`${url}/videos?quality=hd`, { method: "POST", headers, agent: false });
  const responded = once(req, "response").then(async ([res]) => {
    const body = await text(res);
    check(res.statusCode === 200, `The upload got ${res.statusCode}: ${body}`);
    return JSON.parse(body);
  });
  const [{ id }] = await Promise.all([responded, pipeline(form, req)]);
  return { id, digest: hash.digest("hex") };
}

async function digestOf(file) {
  const hash = createHash("sha1");
  for await (const chunk of createReadStream(file)) hash.update(chunk);
  return hash.digest("hex");
}

export async function upload(flags) {
  const folder = temporaryProject(ROOT, ["@fastify/busboy"]);
  const child = await startServer([process.execPath, writeRecipe(folder)]);
  const before = residentBytes(child.pid);
  const start = performance.now();
  const { id, digest } = await send(child.url, flags.megabytes);
  const seconds = (performance.now() - start) / 1000;
  const peak = peakResidentBytes(child.pid);
  await stop(child);

  const size = flags.megabytes * CHUNK;
  printTable(
    "An upload by the streaming recipe",
    ["Sent, MB", "Taken at, MB/s", "Resident before, MB", "At the peak, MB"],
    [[megabytes(size), megabytes(size / seconds), megabytes(before), megabytes(peak)]],
  );
  check((await digestOf(join(folder, "uploads", id))) === digest, "The file on disk is not the one that was sent.");
  check(!Number.isNaN(peak), "The peak of resident memory is read from /proc, so this check needs Linux.");
  check(peak < MAX_RESIDENT, `Resident memory passed ${megabytes(MAX_RESIDENT)} MB.`);
}
