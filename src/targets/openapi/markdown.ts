import type { Named } from "../../model/declarations.js";

/** Markdown paragraphs, or nothing. */
export function paragraphs(...texts: (string | false | undefined)[]): string | undefined {
  return texts.filter(Boolean).join("\n\n") || undefined;
}

/** Markdown that shows the text as it is. */
export function asCode(text: string): string {
  const fence = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : fence + text + fence;
}

/** A comment is Markdown, but `list<Item>` in it is no HTML. Code and `<https://...>` stay as they are. */
export function withoutHtml(comment: string): string {
  return comment.replace(/(`+)[^]*?\1|^(?: {4}|\t).*|<\w+:[^\s<>]*>|<(?=[a-z/!?])/gim, (found) =>
    found === "<" ? "&lt;" : found,
  );
}

export function descriptionOf({ doc, deprecated }: Pick<Named, "doc" | "deprecated">): string | undefined {
  return paragraphs(withoutHtml(doc), deprecated && withoutHtml(`Deprecated: ${deprecated}`));
}
