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
  instanceNameLength: 1000,
  pathSegments: 100,
  /** Of one config, counting a section each time that it is used. */
  settings: 20_000,
} as const;
