// Forbids enumux to generate code, as --disallow-code-generation-from-strings does. The flag itself would also stop Ajv,
// which the tests use as their judge.

const isForbidden = Symbol.for("enumux tests: no code generation");

if (!globalThis[isForbidden]) {
  globalThis[isForbidden] = true;
  globalThis.Function = new Proxy(Function, {
    construct(target, args) {
      const caller = new Error().stack.split("\n")[2];
      if (caller.includes("src/schema/"))
        throw new EvalError("Code generation from strings disallowed for this context");
      return new target(...args);
    },
  });
}
