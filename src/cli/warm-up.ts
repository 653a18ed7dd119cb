import { compile } from "../compile.js";
import { generate, languages } from "../generate.js";

const content = `
enum State { ON = 1 }
type Page<T> { list<T> items }
// An item.
type Item {
    required string id (path, validate="len($) >= 1 && match($, '^a')")
    int? count = 1 (validate="$ > 0")
    float price
    map<string, bool> flags
    State state
}
oneof Change { Item item }
type Query { string? word (query) }
type Items Page<Item>
rpc Put(Item) Items { route="PUT /items/{id}" }
rpc Watch(Query) stream<Change> { route="GET /items" }
`;

/** V8 compiles a function at its first call. This calls the usual ones, so that a cache of code has them. */
export async function warmUp(): Promise<void> {
  const model = compile([{ path: "api.idl", content }]).model!;
  for (const language of languages) generate(model, { language, server: true, client: true });
  (await import("../targets/openapi/index.js")).generateOpenApi(model);
}
