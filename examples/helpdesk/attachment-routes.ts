import { HttpError, type Router } from "enumux";
import { file, integer, string } from "enumux/fields";
import { media, responds, validate } from "enumux/middleware";
import { describe } from "enumux/openapi";
import type { Agents } from "./agents.ts";
import type { Attachments } from "./attachments.ts";
import { authenticate, permit } from "./auth.ts";

const MAX_BYTES = 5 * 1024 * 1024;
const params = { id: integer({ min: 1 }) };
const upload = file({ maxBytes: MAX_BYTES, types: ["image/png", "image/jpeg", "application/pdf", "text/plain"] });

/** Encodes a name for `filename*` (RFC 8187), which escapes four more characters than a URL does. */
const escapeName = (name: string) =>
  encodeURIComponent(name).replace(/['()*]/g, (character) => `%${character.charCodeAt(0).toString(16)}`);

/** Anyone may read a ticket's file. Attaching a file changes the ticket, so it needs the `edit` permission. */
export function attachmentRoutes(router: Router, attachments: Attachments, agents: Agents): void {
  router
    .with(
      describe({ summary: "Attach a file, in place of any earlier one", operationId: "putAttachment" }),
      // Authentication comes first, so an anonymous upload is never held in memory.
      authenticate(agents),
      permit("edit"),
      // The limit leaves room for the form's boundaries and part headers.
      validate({ params, body: { file: upload }, bodyLimit: MAX_BYTES + 64 * 1024 }),
      responds({
        200: { name: string(), type: string(), size: integer({ description: "In bytes" }) },
        404: "No such ticket",
        413: "The body is too large",
      }),
    )
    .put("/{id}/attachment", async (c) => {
      const { file } = c.input.body;
      const name = file.name || "attachment";
      // `types` checks the media type but not its parameters, so drop them.
      const type = file.type.replace(/\s*;.*/, "");
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (!attachments.set(c.input.params.id, { name, type, bytes })) return new HttpError(404, "No such ticket");
      return { name, type, size: bytes.length };
    });

  router
    .with(
      describe({ summary: "Download a ticket's file", operationId: "getAttachment" }),
      validate({ params }),
      responds({
        200: media("*/*", "The file, with the type that it was uploaded as"),
        404: "No such ticket, or it has no file",
      }),
    )
    .get("/{id}/attachment", (c) => {
      const attachment = attachments.get(c.input.params.id);
      if (!attachment) return new HttpError(404, "No such attachment");
      c.setHeader("content-type", attachment.type);
      // The sender chose the type, so a browser must save the file and never run it as a page of this site.
      c.setHeader("content-disposition", `attachment; filename*=UTF-8''${escapeName(attachment.name)}`);
      c.setHeader("x-content-type-options", "nosniff");
      return attachment.bytes;
    });
}
