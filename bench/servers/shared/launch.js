/** Starts the app that the command line names. `listen` gets that app's result and the port, and gives the real port. */
export async function launch(apps, listen) {
  const [name, port = "0"] = process.argv.slice(2);
  if (!Object.hasOwn(apps, name)) {
    console.error(`Usage: node ${process.argv[1]} ${Object.keys(apps).join("|")} [PORT]`);
    process.exit(2);
  }
  // A process that a signal kills writes no --cpu-prof file.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit());
  const bound = await listen(await apps[name](), Number(port));
  // Standard output is for the log lines.
  console.error(`Listening on http://127.0.0.1:${bound}`);
}

export const portOf = (server) =>
  new Promise((resolve) => server.once("listening", () => resolve(server.address().port)));
