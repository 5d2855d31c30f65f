// `Expect: 100-continue` gets its reply at the first read, so that a guard can reject an upload before it starts.

import type { IncomingMessage, ServerResponse } from "node:http";

/** Whether the client is holding its body back until it is told to continue. */
export const awaitsContinue = (req: IncomingMessage): boolean => Object.hasOwn(req, "read");

/** Every way to consume a stream ends up in its `read`, so that is where the client is told to go on. */
export function continueOnRead(req: IncomingMessage, res: ServerResponse): void {
  const firstRead = (size?: number) => {
    Reflect.deleteProperty(req, "read");
    if (!res.headersSent) res.writeContinue();
    return req.read(size);
  };
  req.read = firstRead;
}
