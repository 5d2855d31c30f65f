// npx tsx examples/hello.ts
import { ServeMux, serve } from "enumux";

const mux = new ServeMux();
mux.get("/", () => "Hello, world");
mux.get("/hello/{name}", (c) => ({ hello: c.params.name }));

const { url } = await serve(mux, { port: process.env.PORT });
console.log(`Try ${url}/hello/you`);
