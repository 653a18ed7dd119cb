const accept = (name, source, says) => ({ name: `accept: ${name}`, accept: source, says });
const reject = (name, source, says) => ({ name: `reject: ${name}`, reject: source, says });
const rpc = (name, req, resp, method, path) =>
  `rpc ${name}(${req}) ${resp} {\n  method="${method}"\n  path="${path}"\n}\n`;
const served = (type) => rpc(`Do${type}`, type, type, "POST", `/${type}`);
const struct = (name, ...fields) => `type ${name} {\n${fields.map((f) => `  ${f}\n`).join("")}}\n`;
const small = `// 订单 café\n${struct("A", "string s")}${served("A")}`;
const rule = (field, expression) => struct("A", `${field} (validate="${expression}") // <-`);

export default [
  accept("only a const", "const int N = 1\n"),
  accept("only a type", struct("A", "int n")),
  accept("only an enum", "enum E {\n  X = 0x10\n  Y = -1\n}\n"),
  accept("only a stream", struct("A") + rpc("S", "A", "stream<A>", "GET", "/s")),
  accept("only a ping", 'rpc Ping() { method="GET"; path="/" }'),
  accept("no last newline", small.trimEnd()),
  accept("CRLF and a byte-order mark", `\ufeff${small.replaceAll("\n", "\r\n")}`),
  accept("UTF-16", Buffer.from(`\ufeff${small}`, "utf16le")),
  accept("no-break spaces", small.replaceAll("  ", "\u00a0\u00a0")),
  accept("Latin-1 in a comment", Buffer.from(`// caf\xe9\n${struct("A", "int n")}`, "latin1"), /warning/),
  accept("one line", 'type A { int a; int b }; enum E { X = 1, Y = 2 }; rpc F(A) A { method="POST"; path="/f" }\n'),
  accept(
    "our keywords as fields",
    struct(
      "A",
      "string type",
      "int list",
      "bool required",
      "string rpc",
      "int stream",
      "string string",
      "time time",
      "int config",
    ) + served("A"),
  ),
  accept(
    "their keywords as fields",
    struct(
      "A",
      ...["func", "range", "go", "class", "default", "delete", "constructor", "toString"].map((f) => `string ${f}`),
    ) + served("A"),
  ),
  accept(
    "locals as parameters",
    struct("A", ...["url", "json", "ctx", "err", "r", "w", "req", "value"].map((f) => `string ${f} (query="${f}")`)) +
      rpc("F", "A", "A", "GET", "/f"),
  ),
  accept(
    "methods as fields",
    struct("A", 'string validate (validate="len($) > 0")', "string MarshalJSON", "string new", "string error") +
      served("A"),
  ),
  accept(
    "helpers and globals as types",
    [
      "Error",
      "Client",
      "StatusError",
      "Request",
      "Response",
      "Promise",
      "Record",
      "File",
      "Object",
      "Array",
      "Routes",
      "NewA",
      "A",
      "ASchema",
      "Handler",
      "Option",
    ]
      .map((name) => struct(name, "list<string> s") + served(name))
      .join(""),
  ),
  accept(
    "lower-case and reserved type names",
    ["user", "error", "number", "class", "http"].map((name) => struct(name, "int n") + served(name)).join(""),
  ),
  accept(
    "reserved rpc names",
    struct("A") +
      ["Delete", "New", "Then", "Constructor"].map((name) => rpc(name, "A", "A", "POST", `/${name}`)).join(""),
  ),
  accept("awkward file names", {
    "a_test.idl": struct("A", "B b", "C c") + served("A"),
    "b_windows.idl": struct("B"),
    "_c.idl": struct("C"),
    "server.idl": struct("D"),
    "index.idl": struct("E"),
    "my api.v2.idl": struct("F"),
  }),
  accept("a service name that is no identifier", { "meta.json": '{ "name": "my-service" }', "api.idl": small }),
  accept(
    "comments that could close a comment",
    `// logs/**/today \`x\` \${y} */\n/* go:build ignore\n   @deprecated? */\n# hash\n${struct("A", "int n // ends with \\")}${served("A")}`,
  ),
  accept(
    "strings that could close a string",
    'const string S = "q\\" b\\\\ ` ${x} \\n %d \\u2028"\n' +
      struct("A", 'string s = S (json="a b\\"`${c}", validate="$ != S", message="100% \\"no\\"")') +
      served("A"),
  ),
  accept(
    "the ends of int64",
    "const int HI = 9223372036854775807\nconst int LO = -9223372036854775808\nconst float F = 1\n",
  ),
  accept(
    "recursion",
    struct("Hen", "Egg? egg") +
      struct("Egg", "Hen? hen", "map<string,list<Egg>> more", "Tree tree") +
      "oneof Tree {\n  int leaf\n  Fork fork\n}\n" +
      struct("Fork", "Tree left", "Tree right") +
      served("Hen"),
  ),
  accept(
    "generics within generics",
    struct("Page<T>", "list<T> items", "T? first") +
      struct("Reply<T>", "Page<T> page") +
      "type R Reply<map<int,Page<string?>>>\n" +
      served("R"),
  ),
  accept(
    "a float rule with int operands",
    "const int N = 2\n" +
      struct(
        "A",
        'float f (validate="$ > N && $ < 10")',
        'int i (validate="$ < 2.5")',
        'int n (go.type="int32", validate="$ <= N")',
      ) +
      served("A"),
  ),
  accept(
    "go.type",
    struct(
      "A",
      'any a (go.type="*string")',
      'string? b (go.type="*string")',
      'string c (go.type="net/netip.Addr")',
      'any d (go.type="encoding/json.RawMessage")',
    ) + served("A"),
  ),
  accept(
    "field defaults",
    "enum E {\n  X = 1\n}\nconst int N = 3\n" +
      struct("A", 'E e = E.X (validate="OneOfE($)")', "int n = N", "float f = 0.0", "int? o = 1") +
      served("A"),
  ),
  accept("an unknown annotation", struct("A", 'int n (valdate="$ > 0")'), /warning[^]*validate/),
  accept(
    "a path field without a parameter",
    struct("A", 'string id (path="id")') + rpc("F", "A", "A", "GET", "/f"),
    /warning/,
  ),
  accept("a path parameter without a field", struct("A") + rpc("F", "A", "A", "GET", "/f/{id}"), /warning/),

  accept("nothing at all", "// only a comment\n"),
  accept("an enum without members", "enum E {}\n" + struct("A", "E e", "E named (enum_as_string)") + served("A")),
  accept(
    "members named like an enum's helpers",
    "enum E { name = 0; value = 1; unknown = -2147483648 }\ntype EAsString { E e (enum_as_string) }\ntype OneOfE {}\n",
  ),
  accept(
    "a oneof with awkward members",
    'oneof P { int fieldType (json="a b"); int name (json="a-b"); string value; A; PType; list<int>? l; any x; time t; bytes validate }\n' +
      struct("A") +
      struct("PType", "P p") +
      served("PType"),
  ),
  accept("an rpc named like its request", struct("Search") + rpc("Search", "Search", "Search", "GET", "/s")),
  accept(
    "rpcs named like standard methods",
    struct("A") +
      [
        "ReadByte",
        "MarshalJSON",
        "Format",
        "Error",
        "String",
        "run",
        "next",
        "Request",
        "ResponseHeader",
        "Name",
        "Value",
      ]
        .map((name) => rpc(name, "A", "A", "POST", `/${name}`))
        .join(""),
  ),
  accept(
    "own types named like later scalars",
    struct("time", "int n") + struct("file", "time t") + struct("bytes", "duration d") + served("file"),
  ),
  accept("names without a letter", "const int _ = 1\n" + struct("_1", "int _", "int _2") + served("_1")),
  accept(
    "an instance beside a type of its name",
    struct("P<T>", "T t") + struct("POfInt", "P<int> p", "P<P<int>> q", "P<POfInt?> r") + served("POfInt"),
  ),
  accept(
    "recursion through generics and names",
    struct("Page<T>", "list<T> items") +
      "type Tree Page<Tree>\ntype Kids list<Node>\n" +
      struct("Node", "Kids kids", "Swap<int,string> s") +
      struct("Swap<A,B>", "Swap<B,A?>? other") +
      served("Tree"),
  ),
  accept(
    "an embedded parameter",
    struct("With<T>", "T", "int n") + struct("B", 'int m (query="m")') + rpc("F", "With<B>", "With<B>", "GET", "/f"),
  ),
  accept(
    "every kind of response",
    "enum E { X = 0 }\noneof O { int a }\ntype N list<E> (enum_as_string)\n" +
      struct("A", 'int n (validate="$ > 0")') +
      [
        "bool",
        "int",
        "float",
        "string",
        "bytes",
        "time",
        "duration",
        "any",
        "E",
        "O",
        "N",
        "A?",
        "int?",
        "list<A?>",
        "map<int,list<O>>",
        "list<int>?",
      ]
        .map(
          (type, i) =>
            rpc(`U${i}`, "A", type, "GET", `/u${i}`) +
            rpc(`S${i}`, "A", `stream<${type}>`, "GET", `/s${i}`) +
            rpc(`N${i}`, "", type, "GET", `/n${i}`),
        )
        .join("") +
      rpc("Quiet", "A", "", "POST", "/q") +
      rpc("Feed", "", "stream<A>", "GET", "/feed"),
  ),
  accept(
    "every kind of parameter",
    "enum E { X = 1 }\noneof O { int a; R r; string? s }\n" +
      struct("R", "R? r", "O o", "map<int,list<R?>> m") +
      struct(
        "A",
        ...["bool", "int", "float", "string", "bytes", "time", "duration", "any", "E"].flatMap((type, i) => [
          `${type} p${i} (path)`,
          `${type}? h${i} (header)`,
          `list<${type}?> c${i} (cookie)`,
          `map<string,${type}> q${i}`,
        ]),
        "R r",
        'string f (go.type="net/netip.Addr", query)',
        "list<E> e (enum_as_string, header)",
      ) +
      rpc("F", "A", "A", "GET", `/f${[...Array(9).keys()].map((i) => `/{p${i}}`).join("")}`),
  ),
  accept("a path parameter without a request", 'rpc F() { route="DELETE /f/{user-id}/:rest*" }\n', /warning/),
  accept(
    "rules that linters dislike",
    "const bool B = true\n" +
      struct(
        "A",
        ...[
          "$ == $",
          "$ == 1 && $ == 2",
          "$ != 1 || $ != 2",
          "$ > 1 || $ > 1",
          "!!($ > 1)",
          "true",
          "B && 1 < 2",
          "$ <= 9223372036854775807",
          "$ >= -9223372036854775808",
          "($ > 1) == ($ < 5)",
          "$ in [1, 1, 2.5]",
          "- -$ > 0",
        ].map((rule, i) => `int n${i} (validate="${rule}")`),
        'string s (validate="len($) >= 0 && 0 <= byteLen($) && len($) < 9999999999")',
        'int u (go.type="uint64", validate="$ >= 0 && $ - 1 > -5")',
        'list<int> l (validate="$ != nil")',
        'map<string,int> m (validate_each="B")',
        'any a (validate="$ != nil")',
      ) +
      served("A"),
  ),
  accept(
    "custom functions of every kind",
    "enum E { X = 1 }\n" +
      'type B (validate="Whole($)") { int n }\noneof O (validate="Chosen($)") { int a }\n' +
      struct(
        "Phone",
        "B",
        "O o",
        'string s (validate="Phone($) && NoArguments() && lower_case($, 1, 1.5, E.X, len($) > 1)")',
        'list<B?> l (validate="Many($)")',
        'string? f (go.type="net/netip.Addr", validate="Foreign($) && len($) > 0")',
      ) +
      served("Phone"),
  ),
  accept(
    "packages named like locals",
    struct(
      "A",
      'any a (go.type="*math/big.Int", json=",omitempty")',
      'int d (go.type="time.Duration", json=",omitempty")',
      'any u (go.type="[]encoding/json.Number")',
      'any t (go.type="*html/template.HTML")',
      'any k (go.type="go/token.Pos")',
      'any r (go.type="text/scanner.Position")',
      'any p (go.type="text/template/parse.Pos")',
      'any e (go.type="map[string]interface{}")',
    ) + served("A"),
  ),
  accept(
    "Markdown that gofmt would rewrite",
    "// Title\n//\n// Old Style Heading\n//\n// text with ``ticks`` and '' quotes\n//   - a list\n//     1. nested\n//\n// [link]: https://example.com\n//\n// ```go\n// if a {\n//\n// \tb()\n// }\n// ```\n//\n//     - indented list\n//\n// #   Heading\n//\n// +build ignore\n//go:build ignore\n//line a.go:1\n// \u0000\ufeff\u2028\n" +
      struct("A", "// one\n  int a", "int longer_name // two", "string b", 'string c (json="a b")') +
      "/*\n    only code\n*/\nconst int N = 1\n" +
      served("A"),
  ),
  accept(
    "more fields than a mask has bits",
    struct("A", ...Array.from({ length: 130 }, (_, i) => `required int f${i}`)) + served("A"),
  ),
  accept(
    "names that objects inherit",
    'enum E { __proto__ = 1; toString = 2 }\noneof O { int? toString (validate="$ > 0"); int __proto__ }\ntype A (validate="$.valueOf == nil || $.valueOf.n > 0") {\n  string? toString (validate="len($) > 0")\n  B? valueOf\n  int? __proto__\n  list<B>? hasOwnProperty\n  O new\n  E e = E.__proto__\n}\n' +
      struct("B", 'int n (validate="$ > 0")') +
      served("A") +
      rpc("ToString", "A", "A", "GET", "/a"),
  ),
  accept(
    "values named like locals and globals",
    ["x", "d", "value", "options", "undefined", "RegExp", "readInt", "pattern1"]
      .map((name) => `const int ${name} = 9007199254740993\n`)
      .join("") +
      ["o", "BigInt", "Number", "Uint8Array", "item", "globalThis"].map((name) => `enum ${name} { A = 0 }\n`).join("") +
      ["Pick", "Partial", "AsyncIterable", "Maybe", "Decoder", "Server", "Validators", "Context", "keyof"]
        .map((name) => struct(name))
        .join("") +
      struct(
        "A",
        'int n = x (validate="$ == d || $ + value > options || $ == undefined || $ < RegExp || $ < readInt || $ < pattern1 || F($)", ts.type="bigint")',
        'o a (validate="$ > 0")',
        "list<item> b (enum_as_string)",
        "bytes c",
        "Maybe m",
        "string s (validate=\"match($, 'a')\")",
      ) +
      rpc("Client", "A", "stream<Server>", "GET", "/a"),
  ),
  accept(
    "hidden fields of every kind",
    "enum E { X = 1 }\noneof O { int a }\n" +
      struct("B", 'required int n (validate="$ > 0")', "int? d = 1", "E e (enum_as_string)") +
      struct(
        "A",
        ...["B", "O", "E", "time", "list<B>", "B?"].map((type, i) => `${type} f${i} (json="-")`),
        'required int r (json="-", header)',
        'int? o = 1 (json="-")',
      ) +
      served("A"),
  ),
  accept(
    "one function over two spellings",
    "enum E { X = 1 }\n" +
      struct(
        "A",
        'int a (validate="F($)")',
        'int b (ts.type="bigint", validate="F($)")',
        'E c (validate="G($)")',
        'E d (enum_as_string, validate="G($) && H($) && H(E.X)")',
        'list<E> e (validate="L($) && contains($, E.X)")',
        'list<E> f (enum_as_string, validate="L($) && contains($, E.X) && unique($)")',
        'list<int> g (ts.type="bigint", validate="contains($, 1)")',
        'bool h (validate="$ && $ == false || !$ == true")',
        "string i (validate=\"$ == 'a' && $ == 'b'\")",
      ) +
      served("A"),
  ),
  accept("an import", {
    "api.idl": 'import "./more.inc"\nimport "."\n' + struct("A", "B b"),
    "more.inc": 'import "api.idl"\n' + struct("B"),
  }),

  reject("a misspelt type", struct("Address") + struct("A", "Adress a // <-"), /Address/),
  reject(
    "several faults at once",
    struct("A", "Nope a // <-", "int b", "Nada c // <-") + struct("B", "A a", 'int n (validate="$ > MISSING") // <-'),
  ),
  reject(
    "syntax faults in two definitions",
    struct("A", "int 1x // <-") + struct("B", "int fine") + struct("C", "list<int c // <-"),
  ),
  reject("an unclosed string", struct("A", 'int n (json="n) // <-') + struct("B")),
  reject("an unclosed comment", `${struct("A")}/* open // <-\n`),
  reject("curly quotes", struct("A", "int n (json=“n”) // <-"), /quot/i),
  reject("a repeated type", { "a.idl": struct("A"), "b.idl": "type A { // <-\n}\n" }, /a\.idl:1/),
  reject("a repeated wire name", struct("A", "int a", 'int b (json="a") // <-')),
  reject("a field repeated by embedding", struct("B", "int n") + struct("A", "B", "int n // <-")),
  {
    ...reject("two names that become one in Go", struct("A", "int user_id", "int userId // <-"), /UserId/),
    only: ["go"],
  },
  reject("a repeated enum value", "enum E {\n  X = 1\n  Y = 1 // <-\n}\n"),
  reject("an enum value beyond int32", "enum E {\n  X = 2147483648 // <-\n}\n"),
  reject("a const of the wrong type", 'const int N = "one" // <-\n'),
  reject("a const beyond int64", "const int N = 9223372036854775808 // <-\n"),
  reject("a default of the wrong type", struct("A", 'int n = "x" // <-')),
  reject("a type that contains itself", struct("A", "A a // <-")),
  reject("a type that embeds itself", struct("A", "A // <-")),
  reject("a generic without arguments", struct("P<T>", "T t") + struct("A", "P p // <-")),
  reject("a generic that grows for ever", struct("P<T>", "P<list<T>>? p // <-") + "type A P<int>\n"),
  reject("a float as a map key", struct("A", "map<float,int> m // <-")),
  reject("enum_as_string on an int", struct("A", "int n (enum_as_string) // <-")),
  reject("a rule that compares a string with a number", rule("string s", "$ > 3")),
  reject("a rule that is no condition", rule("string s", "len($)")),
  reject("a rule with a syntax fault", rule("int n", "$ > ")),
  reject("a rule with trailing text", rule("int n", "$ > 1 oops")),
  reject("len of an int", rule("int n", "len($) > 0")),
  reject("OneOf an unknown enum", rule("int n", "OneOfNope($)")),
  reject("look-ahead", rule("string s", "match($, '(?=a)b')")),
  reject("a rule nested without end", rule("int n", `${"(".repeat(50_000)}$ > 1${")".repeat(50_000)}`)),
  reject("a type nested without end", struct("A", `${"list<".repeat(50_000)}int${">".repeat(50_000)} n // <-`)),
  reject("an rpc without a route", `${struct("A")}rpc F(A) A { // <-\n}\n`),
  reject("an unknown method", `${struct("A")}rpc F(A) A {\n  method="FETCH" // <-\n  path="/f"\n}\n`),
  reject(
    "a parameter within a segment",
    `${struct("A", "string id")}rpc F(A) A { method="GET"; path="/r/{id}.csv" } // <-\n`,
  ),
  reject(
    "the same route twice",
    `${struct("A", "string id")}${rpc("F", "A", "A", "GET", "/f/{id}")}rpc G(A) A { method="GET"; path="/f/:id" } // <-\n`,
    /\bF\b/,
  ),
  reject(
    "routes of which neither is more specific",
    `${struct("A", "string id")}${rpc("F", "A", "A", "GET", "/a/{id}/c")}rpc G(A) A { method="GET"; path="/a/b/{id}" } // <-\n`,
  ),
  reject(
    "one header bound twice",
    struct("A", 'string a (header="X-A")', 'string b (header="x-a") // <-') + served("A"),
  ),
  reject("a struct in a header", struct("P") + struct("A", 'P p (header="X-P") // <-') + served("A")),
  reject("a missing brace", "type A { // <-\n  int n\n\n" + struct("B", "A a") + served("B")),
  reject("a missing parenthesis", struct("A", 'int n (json="n" // <-', 'int m (json="m")')),
  reject(
    "a fault inside long annotations",
    struct("A", "int n (", '  json="n" 5 // <-', '  query="n"', ")", "Nope m // <-"),
  ),
  reject("a broken definition that others use", "typ A { // <-\n  int n\n}\n" + struct("B", "A a") + served("B")),
  reject(
    "a broken field that a rule and a path use",
    'type A (validate="$.id > 0") {\n  int id = // <-\n}\n' + rpc("F", "A", "A", "GET", "/f/{id}"),
  ),
  reject("a broken member that a default uses", "enum E {\n  X // <-\n}\n" + struct("A", "E e = E.X")),
  reject("a broken route", 'rpc F() {\n  method="GET"\n  path=/f // <-\n}\n'),
  reject("full-width punctuation", struct("A", 'int n （json＝"n"，query） // <-'), /（/),
  reject("a missing import, and no more", 'import "nowhere" // <-\n' + struct("A", "Elsewhere e")),
  reject("a fault in a generic, once", struct("P<T>", "Nope n // <-") + struct("A", "P<int> a", "P<string> b")),
  reject("a fault in a generic that is never used", struct("P<T>", 'T t (validate="$ > MISSING") // <-')),
  reject(
    "a generic that doubles",
    struct("P<T>", "Q<T,T>? q") + struct("Q<A,B>", "P<Q<A,B>>? p // <-") + "type A P<int>\n",
  ),
  reject("names that define each other", "type A B\ntype B A // <-\n"),
  reject("a bad escape", struct("A", "string s (validate=\"match($, '\\d')\") // <-"), /backslash/),
  reject("Latin-1 in a string", Buffer.from('const string S = "caf\xe9" // <-\n', "latin1"), /UTF-8/),
  reject("a long chain of operators", rule("int n", `${"1 + ".repeat(50_000)}$ > 1`)),
  reject(
    "GET and HEAD that cross",
    `${struct("A", "string id")}${rpc("F", "A", "A", "GET", "/a/b")}rpc G(A) A { route="HEAD /a/{id}" } // <-\n`,
  ),
  reject(
    "a query key used twice",
    struct("A", "string q", 'string other (query="q") // <-') + rpc("F", "A", "A", "GET", "/f"),
  ),
  {
    ...reject("two types that become one in Go", `${struct("user_info")}type UserInfo {} // <-\n`, /UserInfo/),
    only: ["go"],
  },
];
