// IDL that is large in one way, for the benchmark and the tests of the compiler's limits.
const repeat = (count, text, between = "\n") => Array.from({ length: count }, (_, i) => text(i)).join(between);
const fields = (count, type = "int") => repeat(count, (i) => `${type} f${i}`);
const echo = (type) => `\nrpc Echo(${type}) ${type} { route="POST /echo" }`;

/** Each is past one limit. */
export const pastLimits = {
  "bytes of a file": () => "type A {}\n".repeat(1_700_000),
  "syntax errors": () => "type 1 {}\n".repeat(20_000),
  "nesting of a type": () => `type A { ${"list<".repeat(50_000)}int${">".repeat(50_000)} a }`,
  "nesting of a rule": () => `type A { bool a (validate="${"(".repeat(50_000)}$${")".repeat(50_000)}") }`,
  "chain of embedded structs": () => `${repeat(10_000, (i) => `type T${i} { T${i + 1} }`)}\ntype T10000 {}`,
  "instances of generics": () =>
    `type L<T> {}\ntype R<T> {}\n${repeat(30, (i) => `type G${i}<T> { G${i + 1}<L<T>> a; G${i + 1}<R<T>> b }`)}\ntype G30<T> {}\ntype A G0<int>`,
  "fields by embedding": () => `type Wide { ${fields(3000)} }\n${repeat(3000, (i) => `type T${i} { Wide }`)}`,
  "fields by generics": () =>
    `type Wide<T> { ${fields(3000, "T")} }\n${repeat(3000, (i) => `type T${i} { Wide<T${i}>? a }`)}`,
  "fields by routes": () =>
    `type Wide { ${fields(3000)} }\n${repeat(3000, (i) => `rpc R${i}(Wide) { route="GET /r${i}" }`)}`,
  "copies of a rule": () =>
    `type Id int (validate="$ in [${repeat(10_000, (i) => i, ",")}]")\ntype A { ${repeat(10_000, (i) => `Id f${i} (secret)`)} }`,
  "settings of a config": () =>
    `config C { S0 s }\n${repeat(40, (i) => `type S${i} { S${i + 1} a; S${i + 1} b }`)}\ntype S40 {}`,
  "length of a pattern": () => `type A { string a (validate="match($, '${"(a|b)".repeat(100_000)}')") }`,
  "segments of a path": () => `rpc A() { route="GET ${"/a".repeat(100_000)}" }`,
};

/** Each stays below the limits at a size of 10, which is ten times the input of a size of 1. */
export const belowLimits = {
  "members of an enum": (size) =>
    `enum E { ${repeat(5000 * size, (i) => `M${i} = ${i}`)} }\ntype A { E a (enum_as_string, validate="OneOfE($)") }${echo("A")}`,
  "fields of a struct": (size) =>
    `type A { ${repeat(2000 * size, (i) => `int f${i} = 1 (validate="$ > 0")`)} }${echo("A")}`,
  "parameters of a request": (size) =>
    `type A { ${repeat(1000 * size, (i) => `int q${i} (query); int f${i}`)} }\nrpc F(A) { route="GET /a" }`,
  "members of a oneof": (size) => `oneof O { ${fields(1000 * size)} }\ntype A { O o }${echo("A")}`,
  "a cycle of structs, each with an rpc": (size) =>
    repeat(
      300 * size,
      (i) =>
        `type T${i} { T${(i + 1) % (300 * size)}? next; int n (validate="$ > 0") }\nrpc R${i}(T${i}) T${i} { route="POST /r${i}" }`,
    ),
  "embeddings of a struct": (size) =>
    `type Base { ${fields(20)} }\n${repeat(300 * size, (i) => `type T${i} { Base }`)}`,
  "instances of a generic": (size) =>
    `type Page<T> { list<T> items }\n${repeat(500 * size, (i) => `type T${i} { Page<T${i}> page }`)}`,
  "routes with a parameter": (size) =>
    `type A { string id }\n${repeat(500 * size, (i) => `rpc R${i}(A) { route="GET ${i % 2 ? `/{id}/r${i}/a` : `/r${i}/{id}/b`}" }`)}`,
  "choices of a rule": (size) =>
    `type A { int a (validate="$ in [${repeat(5000 * size, (i) => i, ",")}]") }${echo("A")}`,
  "lines of a comment": (size) => `${"// A line of `text` <b>.\n".repeat(20_000 * size)}type A {}${echo("A")}`,
  "settings of a config": (size) => `config C { ${fields(1000 * size)} }`,
};
