/** Prettier's options of these names. */
export interface Style {
  printWidth: number;
  tabWidth: number;
  useTabs: boolean;
  /** `auto` keeps what the first line ends in. */
  endOfLine: "auto" | "lf" | "crlf" | "cr";
}

export const defaultStyle: Style = { printWidth: 120, tabWidth: 4, useTabs: false, endOfLine: "auto" };

/** Fills in the defaults, and throws a `RangeError` for a value that an option cannot have. */
export function resolveStyle(options: Partial<Style>): Style {
  const take = <Key extends keyof Style>(key: Key, wanted: string, fits: (value: unknown) => boolean): Style[Key] => {
    const value = options[key] ?? defaultStyle[key];
    if (!fits(value)) throw new RangeError(`${key} is ${JSON.stringify(value)}, but it takes ${wanted}`);
    return value;
  };
  const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
  return {
    // EditorConfig's `max_line_length = off` is Infinity.
    printWidth: take("printWidth", "a whole number", (value) => isCount(value) || value === Infinity),
    tabWidth: take("tabWidth", "a whole number", isCount),
    useTabs: take("useTabs", "true or false", (value) => typeof value === "boolean"),
    endOfLine: take("endOfLine", "auto, lf, crlf or cr", (value) => /^(auto|lf|crlf|cr)$/.test(String(value))),
  };
}
