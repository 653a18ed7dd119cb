const inherited = Object.getOwnPropertyNames(Object.prototype).filter((name) => !/[GS]etter/.test(name));
const each = (write: (name: string, index: number) => string): string => inherited.map(write).join("\n");

/** The least IDL that shows each fault that a random project has found. */
export const shrunk: Record<string, string> = {
  required_pointer: `type A { required int a (go.type="*int32") }
    rpc F(A) A { route="POST /" }`,
  field_of_a_type_named_like_a_keyword: `type rpc int
    type enum int
    type A {
      rpc a (query)
      enum b (json="c"); int d
      rpc e (
        header
      ) }`,
  merged_chains: `type A {
      int? a (validate="!(!($ == 1 && $ == 2))")
      int? b (validate="!($ == 1 && $ > 0) || $ == nil")
      int c (validate="$ == 1 && !(!($ == 2))")
      int d (validate="!(!($ != 1 || $ != 2)) || !(!($ != 3 || $ != 1))")
    }`,
  two_link_definitions_in_a_line: `// [a]: http://a.example [b]: http://b.example
    //
    // More.
    type A {}`,
  contradictory_tests_for_nil: `type B { string? s }
    type A {
      list<int>? a (validate="$ == nil && len($) > 3")
      B? b (validate="$ != nil || len($.s) > 3 || $.s != nil || startsWith($.s, 'a')")
    }`,
  tristate_response_body: `type A { int? a (tristate) }
    rpc F() A { route="GET /"; response_body="a" }`,
  names_that_every_object_has: `
    ${each((name) => `type ${name} (error=400) { string a (json="${name}", query, codec="${name}", validate="${name}($)") }`)}
    ${each((name, index) => `rpc ${name}(${name}) ${name} { route="GET /${index}"; errors="${name}" }`)}
    ${each((name, index) => `event ${name}(${name})\ncron ${name} { expr="@daily"; name="j${index}" }`)}
    enum E { ${each((name, index) => `${name} = ${index}`)} }
    oneof O { ${each((name) => name)} }
    config C { ${each((name, index) => `list<${name}> ${name} (value="\${k${index}}>>${name}")`)} }`,
  converter_that_every_object_has: `enum valueOf { A = 0 }
    config C { valueOf v (enum_as_string) }`,
  file_with_a_foreign_type: `type A { file a (go.type="net/netip.Addr"); list<file> b (go.type="[]net/netip.Addr") }
    rpc F(A) A { route="POST /" }`,
  query_key_of_a_hook_and_a_field: `type A { bool k; string __k (query="k", auth="apikey") }
    rpc F(A) { route="GET /" }`,
  enum_that_no_form_carries: `enum E { A = 0 }
    type B { E e (form="-") }
    type A { B b }
    rpc F(A) { route="GET /" }`,
  nullable_use_of_a_type_that_refuses_nil: `type T any (validate="$ != nil")
    type A { T? a }
    rpc F(A) A { route="POST /"; grpc }`,
};
