// npx tsx examples/sub-routers.ts
import { HttpError, type Middleware, ServeMux, serve } from "enumux";

const auth: Middleware<{ user: string }> = (next) => (c) => {
  const user = c.header("x-user");
  return user ? next(c.extend({ user })) : new HttpError(401, "Send X-User.");
};

// A mux of its own. Its type says what the prefix that it is mounted at must supply.
const repos = new ServeMux<{ params: { org: string } }>();
repos.get("/{repo}", (c) => ({ org: c.params.org, repo: c.params.repo, route: c.route }));

const mux = new ServeMux();
mux.route("/orgs/{org}", (org) => {
  org.get("/", (c) => ({ org: c.params.org }));
  org.with(auth).delete("/", (c) => ({ deleted: c.params.org, by: c.user }));
  org.mount("/repos", repos);
});

const { url } = await serve(mux, { port: process.env.PORT });
console.log(`Try ${url}/orgs/acme/repos/site`);
