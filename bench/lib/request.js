import { once } from "node:events";
import { request as send } from "node:http";

/** Sends a request and gives the response as soon as its head has come. Other options go to `http.request`. */
export async function open(origin, { body, ...options }) {
  const req = send(origin, options);
  req.end(body);
  const [res] = await once(req, "response");
  // From here on, a broken connection fails the reading of `res`.
  req.on("error", () => {});
  return res;
}

export async function request(origin, options) {
  const res = await open(origin, options);
  return { status: res.statusCode, headers: res.headers, text: Buffer.concat(await res.toArray()).toString() };
}
