import escapeHtml from "escape-html";

/** HTML that is safe as it is. Anything else that goes into a template is escaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(render).join("");
  return content === false || content === null ? "" : escapeHtml(String(content));
}

export function markup(strings: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(strings.map((text, at) => text + render(contents[at] ?? null)).join(""));
}
