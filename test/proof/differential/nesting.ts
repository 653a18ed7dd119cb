// Deeply nested JSON in a request, wherever it travels.

/** Puts a 0 in place of all that lies below `levels`. Brackets may be escaped, as in a form. */
export function cutBelow(text, levels) {
  let depth = 0;
  return text.replace(/([[{]|%[57]B)|([\]}]|%[57]D)|[^]/gi, (piece, open, close) => {
    if (open) return ++depth <= levels ? piece : depth === levels + 1 ? "0" : "";
    return (close ? depth-- : depth) <= levels ? piece : "";
  });
}

function depthOf(json) {
  let [depth, deepest] = [0, 0];
  for (const [token] of json.matchAll(/"(?:[^"\\]|\\.)*"|[[\]{}]/g))
    if (token[0] !== '"') deepest = Math.max(deepest, /[[{]/.test(token) ? ++depth : --depth);
  return deepest;
}

/** Whether JSON is nested to about the limit only under a key that a later one replaces. */
export function hasReplacedNesting({ target, body }) {
  const forms = [target.replace(/^[^?]*/, ""), body].flatMap((form) => [...new URLSearchParams(form).values()]);
  const parts = body.split("\r\n--").map((part) => part.slice(part.indexOf("\r\n\r\n") + 1));
  return [body, ...forms, ...parts].some((json) => {
    try {
      return depthOf(json) > 120 && depthOf(JSON.stringify(JSON.parse(json))) < depthOf(json);
    } catch {
      return false;
    }
  });
}
