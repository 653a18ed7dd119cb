import globals from "globals";
import { pascalCase } from "../../../src/common/casing.js";
import { generate } from "../../../src/index.js";
import { modelOf } from "../../support/model.js";
import type { Dice } from "./dice.js";

const words = (text: string) => text.trim().split(/\s+/);

const ofGo = words(`
  break case chan const continue default defer else fallthrough for func go goto if import interface map package range
  return select struct switch type var any append bool byte cap clear close comparable complex copy delete error false
  float32 float64 imag int int32 int64 iota len make max min new nil panic print real recover rune string true uint8
  uintptr init main String GoString Error Unwrap Is As Format LogValue MarshalJSON UnmarshalJSON MarshalText UnmarshalText
  MarshalXML ReadByte WriteByte ReadRune WriteTo ReadFrom Seek Scan GobEncode Validate ServeHTTP Close C Test Example`);

const ofTypeScript = words(`
  abstract accessor arguments as assert asserts async await bigint boolean catch class constructor debugger declare do
  enum eval export exports extends finally from function get global globalThis implements in infer instanceof intrinsic is
  keyof let module namespace never null number object of out override private protected prototype public readonly require
  satisfies set static super symbol then this throw toJSON try typeof undefined unique unknown using void while with
  yield length name __proto__ __esModule __dirname toString valueOf hasOwnProperty isPrototypeOf toLocaleString
  Record Partial Required Readonly Pick Omit Exclude Extract NonNullable ReturnType Parameters Awaited ReadonlyArray
  PromiseLike Iterable AsyncIterable AsyncIterator AsyncGenerator Generator IterableIterator NoInfer`);

const ofOthers = words(`
  service rpc sse oneof config event cron required optional stream list time duration bytes file binary float
  message option syntax reserved repeated returns extend extensions group double sint32 fixed64 google protobuf Timestamp
  Empty Value Struct UNSPECIFIED field_type FieldType Problem yes no on off y n Null items properties
  _ __ _1 _a a_ __a A a x X X1 X_1 T K V a1 a_1 id ID Id iD user_id userId userID UserId user__id USER_ID`);

const everyFeature = `
  service Q { docs_path="/q" }
  enum Qe { QA = 0 (errmsg="q") }
  oneof Qo { string qa; Qs qb }
  type Qs (error=400) { map<int,list<Qe?>> qa (enum_as_string); Qo? qb (tristate); any qc; bytes qd (secret); time qe
    duration qf = "1s"; list<float> qg (validate="unique($) && Qf($)", validate_each="$ / 2 in [1]"); int qh (sse_id, ts.type="bigint")
    string qi (validate="match($, 'q') && Email($) && len($) < 3", response_header="q"); string qj (go.type="net/netip.Addr") }
  type Qr { string __q (header="q", auth="bearer"); int qa (query, codec="Qc"); string qb (path); Qs qc; list<int> qd (cookie) }
  type Qu { required file qa }
  rpc Qa(Qr) Qs { route="POST /a/{qb}"; route="GET /b"; errors="Qs"; grpc; timeout="1s" }
  rpc Qb(Qr) stream<Qs> { route="GET /c/{qb}"; grpc }
  rpc Qd(Qu) file { route="PUT /d" }
  config Qg { int qa = 1 (dynamic); list<string> qb (value="\${q}>>Qp"); map<string,Qe> qc }
  event Qv(Qs)
  cron Qj { expr="@daily"; zone="Europe/Berlin"; timeout="1s" }`;

/** The words of real output, so that a new helper or a new function of a runtime is tried without being listed. */
function wordsOfOutput(isRuntime: boolean, pattern: RegExp): string[] {
  const model = modelOf(everyFeature);
  const code = (["go", "ts"] as const)
    .flatMap((language) => generate(model, { language, server: true, client: true, grpc: true }).files)
    .filter(({ path }) => /\.(go|ts)$/.test(path) && path.includes("runtime") === isRuntime)
    .map(({ content }) => content.replace(/\/\/.*|\/\*[^]*?\*\/|"(\\.|[^"\\\n])*"/g, ""));
  const found = Array.from(code.join("\n").matchAll(pattern), (match) => match[1]);
  return [...new Set(found)].filter((word) => !/Q|^q.?$/.test(word)).sort();
}

const ofHelpers = wordsOfOutput(false, /\b([A-Za-z_]\w*)/g);
const ofRuntimes = wordsOfOutput(true, /^(?:func|type|var|const|export (?:async )?\w+\*?) (\w+)/gm);
const ofGlobals = [...Object.keys(globals.es2021), ...Object.keys(globals["shared-node-browser"]), "Buffer", "process"];
const pools = [
  ofGo,
  ofTypeScript,
  ofOthers,
  ofGlobals,
  ofHelpers,
  ofHelpers,
  ofRuntimes,
  ofRuntimes.filter((name) => /^[A-Z]/.test(name)),
];

/** How the targets make names from the author's. */
const derivations = words(`
  New* OneOf* *Type *AsString *_name *_value *_errmsg *_unknown *Input *Name *Messages *Schema *Error *IsNull *Request
  *Response *Service *Server *Client *Jobs *Handlers Unimplemented*Service validate* decode* encode* check* send*
  formKeysOf* Load* load* Watch* watch* Publish* On* ListOf* *OfString *OfInt *Entry *List *_UNSPECIFIED *_ _* *__ *2 X*`);

/** The names of one project, of which later ones often resemble earlier ones. */
export class Names {
  readonly #used: string[] = [];

  constructor(private readonly dice: Dice) {}

  any(): string {
    const { dice } = this;
    if (!this.#used.length || dice.chance(0.7)) return dice.pick(dice.pick(pools));
    const name = dice.pick(this.#used);
    return dice.oneOf(
      () => dice.pick(derivations).replace("*", name),
      () => dice.pick(derivations).replace("*", pascalCase(name)),
      () => `${name}_${dice.pick(this.#used)}`.slice(0, 60),
      () => dice.pick([name, name.toLowerCase(), name.toUpperCase(), name[0].toLowerCase() + name.slice(1)]),
    );
  }

  /** A name whose key is not yet `taken`, unless the dice slip. */
  fresh(taken: Set<string>, keyOf: (name: string) => string = pascalCase): string {
    let name = this.any();
    while (taken.has(keyOf(name)) && !this.dice.slips()) name = this.any();
    taken.add(keyOf(name));
    this.#used.push(name);
    return name;
  }
}
