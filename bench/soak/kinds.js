// The requests of the mixed soak. `share` is out of 1,000. `send` gives the status that the client read, and `status`
// is what both that and the access line must be. A client that leaves reads none, and its line must say `aborted`.

import { setTimeout as sleep } from "node:timers/promises";

const VALID = '{"status":"open"}';

export const get = (path) => `GET ${path} HTTP/1.1\r\nhost: soak\r\n\r\n`;
const post = (n, body) =>
  `POST /tickets/${n} HTTP/1.1\r\nhost: soak\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`;

export const whole = (text) => (client, n) => {
  client.write(text(n));
  return client.response();
};

const thenLeave = (text) => (client, n) => {
  client.write(text(n));
  return client.leave();
};

async function slowly(client, n) {
  const text = post(n, VALID);
  // The first pause is in the head and the other two are in the body.
  for (const piece of [text.slice(0, 30), text.slice(30, -12), text.slice(-12, -4)]) {
    client.write(piece);
    await sleep(5);
  }
  client.write(text.slice(-4));
  return client.response();
}

async function resetInStream(client, n) {
  client.write(get(`/bytes/${1e12}/${n}`));
  await client.status();
  client.reset();
}

export const kinds = [
  { name: "valid query", share: 450, status: 200, send: whole((n) => get(`/tickets/${n}?status=open`)) },
  { name: "valid body", share: 200, status: 200, send: whole((n) => post(n, VALID)) },
  // No two are alike, so that anything kept by request text would grow.
  { name: "invalid query", share: 120, status: 400, send: whole((n) => get(`/tickets/${n}?status=no${n}`)) },
  { name: "malformed JSON", share: 60, status: 400, send: whole((n) => post(n, `{"status":${n}`)) },
  { name: "unknown path", share: 70, status: 404, send: whole((n) => get(`/nowhere/${n}`)) },
  { name: "handler throws", share: 30, status: 500, send: whole((n) => get(`/throw/${n}`)) },
  { name: "handler rejects", share: 30, status: 500, send: whole((n) => get(`/reject/${n}`)) },
  { name: "slow to send", share: 25, status: 200, send: slowly },
  { name: "leaves within its body", share: 7, aborted: true, send: thenLeave((n) => post(n, VALID).slice(0, -5)) },
  { name: "leaves before the response", share: 7, aborted: true, send: thenLeave((n) => get(`/wait/${n}`)) },
  { name: "resets during a stream", share: 1, aborted: true, send: resetInStream },
];

const deck = kinds.flatMap((kind) => Array(kind.share).fill(kind));

/** 383 has no factor in common with 1,000, so every thousand requests deal the whole deck, well mixed. */
export const kindOf = (n) => deck[(n * 383) % deck.length];
