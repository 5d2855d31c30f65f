import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Whether a test file changes its process for good, as OpenTelemetry's globals and a mocked module do. */
const needsOwnProcess = (file) =>
  file.endsWith(".isolated.test.ts") ||
  /from "(@opentelemetry\/|.*\/support\/telemetry\.ts)|\bvi\.(mock|doMock)\(/.test(readFileSync(source(file), "utf8"));

const isolated = readdirSync(source("test"), { recursive: true })
  .map((name) => `test/${name.replaceAll("\\", "/")}`)
  .filter((file) => file.endsWith(".test.ts") && needsOwnProcess(file));

/** The tests that spend their time in the command or in a type checker. They would nearly double that of `npm test`. */
const TOOLING = [
  "test/{cli,codegen/client-check}/*.test.ts",
  "test/**/types.test.ts",
  "test/http/router/messages.test.ts",
];

const nodeOnly = {
  exclude: ["test/{browser,compat,package,system}/**", ...TOOLING],
  // No test leaves the machine, and with this set every child process reads all certificates as it starts.
  env: { NODE_EXTRA_CA_CERTS: "" },
  // PostgreSQL's WebAssembly takes longer to optimise than its tests take to run.
  execArgv: ["--liftoff-only"],
};

// A process for each file would spend more time on loading packages than most files do on their tests.
const sharedProcess = { isolate: false, setupFiles: ["test/support/shared-process.ts"] };

/** Isolation is set by project. This adds the second one wherever `node` runs, so `--project node` misses no file. */
const withIsolatedFiles = {
  name: "isolated-files",
  async configureVitest({ vitest, injectTestProjects }) {
    const name = "node-isolated";
    if (vitest.config.project.length > 0) vitest.config.project.push(name);
    await injectTestProjects({
      extends: vitest.vite.config.configFile,
      test: { ...nodeOnly, name, include: isolated },
    });
  },
};

export default defineConfig({
  // Tests import the public names. In this process they resolve to the source; child processes get the build.
  resolve: {
    alias: [
      { find: /^enumux$/, replacement: source("src/index.ts") },
      { find: /^enumux\/middleware$/, replacement: source("middleware/index.ts") },
      { find: /^enumux\/enum$/, replacement: source("src/schema/public.ts") },
      { find: /^enumux\/(codegen|openapi)$/, replacement: source("src/$1/public.ts") },
      { find: /^enumux\/(fields|zod)$/, replacement: source("src/$1/index.ts") },
      { find: /^enumux\/(sse|websocket)$/, replacement: source("src/live/$1.ts") },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // The default leaves one core free, which is half of a small machine.
    maxWorkers: availableParallelism(),
    setupFiles: process.env.NO_CODE_GENERATION ? ["test/support/no-code-generation.ts"] : [],
    projects: [
      {
        extends: true,
        plugins: [withIsolatedFiles],
        test: {
          ...nodeOnly,
          name: "node",
          include: ["test/**/*.test.ts"],
          exclude: [...nodeOnly.exclude, ...isolated],
          ...sharedProcess,
        },
      },
      { extends: true, test: { ...nodeOnly, name: "tooling", include: TOOLING, exclude: [], ...sharedProcess } },
      { extends: true, test: { name: "browser", include: ["test/browser/*.test.ts"] } },
      { extends: true, test: { name: "compat", include: ["test/compat/*.test.ts"] } },
      { extends: true, test: { name: "system", include: ["test/system/*.test.ts"] } },
      {
        extends: true,
        test: { name: "package", include: ["test/package/*.test.ts"], globalSetup: "test/package/pack.ts" },
      },
    ],
  },
});
