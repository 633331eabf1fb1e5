// A message is written once, as blocks, and goes out as text and as HTML.
import { readableOn } from "../model/accent.js";
import { plain } from "../model/words.js";
import { app } from "../platform/app.js";
import { settings } from "../platform/settings/settings.js";
import { markup, type Content } from "../platform/text/markup.js";

import { directionOf } from "../messages/catalogue.js";

export interface Message {
  subject: string;
  text: string;
  html: string;
  /** The same for each attempt, so that a receiver can drop a second copy. */
  messageId?: string;
}

/** A paragraph, a list, a paragraph that leads to a link, or text that keeps its layout. */
export type Block = string | string[] | { lead: string; url: string } | { laidOut: string };

export function appName(): string {
  return plain(settings().MFA_APP_NAME ?? app().options.projectId ?? "your app");
}

function asText(block: Block): string {
  if (typeof block === "string") return block;
  if (Array.isArray(block)) return block.map((line) => `- ${line}`).join("\n");
  return "url" in block ? `${block.lead}\n${block.url}` : block.laidOut.trimEnd();
}

function asHtml(block: Block, accent: string | undefined): Content {
  if (typeof block === "string") return markup`<p>${block}</p>`;
  if (Array.isArray(block))
    return markup`<ul>${block.map((line) => markup`<li>${line}</li>`)}</ul>`;
  if ("laidOut" in block) return markup`<pre style="white-space:pre-wrap">${block.laidOut}</pre>`;
  // The address is shown whole, so that a careful reader can see where it leads.
  const colour = accent ? `;color:${readableOn("#ffffff", accent)}` : "";
  return markup`<p>${block.lead}<br><a href="${block.url}" dir="ltr" style="word-break:break-all${colour}">${block.url}</a></p>`;
}

/** Mail to staff is in English, and has no accent. */
export function compose(
  subject: string,
  given: (Block | false | undefined)[],
  { language = "en", accent }: { language?: string; accent?: string } = {},
): Message {
  const blocks = given.filter((block) => block !== false && block !== undefined);
  // Some mail apps drop <html> and <body>, with all that is said on them.
  const tongue = markup`lang="${language}" dir="${directionOf(language)}"`;
  const rule = accent ? `;border-top:6px solid ${accent}` : "";
  const content = blocks.map((block) => asHtml(block, accent));
  return {
    subject,
    text: `${blocks.map(asText).join("\n\n")}\n`,
    html: markup`<!doctype html><html ${tongue}><body><div ${tongue} style="font:15px/1.5 sans-serif;color:#17212f;max-width:600px${rule}">${content}</div></body></html>`
      .source,
  };
}
