/** The compiler's limits. Each lies far above real projects, and keeps a hostile input from exhausting time or memory. */
export const limits = {
  fileBytes: 16 * 1024 * 1024,
  syntaxErrorsPerFile: 100,
  typeNesting: 64,
  /** Consts, named types or embedded structs, each defined by the next. */
  definitionChain: 200,
  ruleNesting: 200,
  patternLength: 4000,
  genericInstances: 20_000,
  /** Fields that embedding and generics copy, in the whole project. */
  copiedFields: 200_000,
  /** A request's fields count once for each of its routes. */
  routedFields: 1_000_000,
  /** Characters in the repeats of rules that are longer than `shortRule`. */
  copiedRules: 1_000_000,
  shortRule: 1000,
  instanceNameLength: 1000,
  pathSegments: 100,
  /** Of one config, counting a section each time that it is used. */
  settings: 20_000,
} as const;
