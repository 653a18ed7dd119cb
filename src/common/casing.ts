export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** `user_id` is `UserId`, and `ID` stays. What would not start with a letter gains an `X`. */
export function pascalCase(name: string): string {
  if (/^[A-Za-z][A-Za-z0-9]*$/.test(name)) return capitalise(name);
  const joined = name
    .split(/[^A-Za-z0-9]+/)
    .map(capitalise)
    .join("");
  return /^[A-Z]/.test(joined) ? joined : `X${joined}`;
}

/** Keeps a name that already starts with a capital, underscores and all. */
export function exportedName(name: string): string {
  return /^[A-Z]\w*$/.test(name) ? name : pascalCase(name);
}

/** `HTTPServer` is `http_server`. */
export function snakeCase(name: string): string {
  const words = name.replace(/([a-z0-9])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3_$2$4").toLowerCase();
  return words.replace(/^(?![a-z])/, "x");
}

export function isIdentifier(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name);
}
