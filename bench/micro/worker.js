// Times one case, in a process of its own so that no call site has seen another library. It prints nanoseconds a call.
//
// A case is `{ inputs, run, verify }`: `inputs()` makes a batch, `run(input)` is timed, and `verify(result, index)`
// throws if a result is wrong.

const [milliseconds, file, name, options] = process.argv.slice(2);
const { inputs, run, verify } = await (await import(`./${file}.js`))[name](JSON.parse(options));

/** Keeping the results stops the compiler from dropping the work. */
function runAll(batch, results) {
  for (let i = 0; i < batch.length; i++) results[i] = run(batch[i]);
}

function time(duration) {
  const deadline = performance.now() + duration;
  let results;
  let spent = 0;
  let calls = 0;
  do {
    const batch = inputs();
    results ??= Array.from(batch, () => undefined);
    const start = performance.now();
    runAll(batch, results);
    spent += performance.now() - start;
    calls += batch.length;
  } while (performance.now() < deadline);
  return { results, nanoseconds: (spent * 1e6) / calls };
}

time(Number(milliseconds));
const { results, nanoseconds } = time(Number(milliseconds));
// Only now, so that it is the optimized code whose results are checked.
results.forEach(verify);
console.log(nanoseconds);
