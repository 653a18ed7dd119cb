import { awkwardString } from "./texts.js";
import type { Type, World } from "./world.js";

export const builtIn = (kind: string): Type => ({ text: kind, kind });
export const optionalOf = (type: Type): Type =>
  type.optional ? type : { ...type, text: `${type.text}?`, optional: true };
export const listOf = (element: Type): Type => ({ text: `list<${element.text}>`, kind: "list", element });
export const mapOf = (key: string, element: Type): Type => ({
  text: `map<${key}, ${element.text}>`,
  kind: "map",
  element,
});
export const leafOf = (type: Type): Type => (type.element ? leafOf(type.element) : type);

const scalars = "bool int int float string string time duration";
export const isScalar = ({ kind }: Type): boolean => kind === "enum" || scalars.split(" ").includes(kind);

export function scalarType({ dice, types }: World): Type {
  const named = types.filter(isScalar);
  return named.length && dice.chance(0.35) ? dice.pick(named) : builtIn(dice.word(scalars));
}

/** `isIndirect` says that something stands between the type and its holder, so that it may recurse. */
export function anyType(world: World, parameters: Type[] = [], isIndirect = false, depth = 0): Type {
  const { dice, types, composites, generics } = world;
  const inner = (indirect: boolean) => anyType(world, parameters, indirect, depth + 1);
  const nests = depth < 3;
  if (dice.slips())
    return builtIn(dice.chance(0.5) ? world.names.any() : dice.word("file list stream<int> map<bool,int>"));
  return dice.oneOf(
    () => scalarType(world),
    () => scalarType(world),
    () => (dice.chance(0.5) ? scalarType(world) : builtIn(dice.word("bytes binary any"))),
    types.length && (() => dice.pick(types)),
    parameters.length && (() => dice.pick(parameters)),
    composites.length && (isIndirect || dice.slips()) && (() => dice.pick(composites)),
    nests && (() => optionalOf(inner(true))),
    nests && (() => listOf(inner(true))),
    nests && (() => (dice.chance(0.6) ? mapOf(dice.word("string int"), inner(true)) : optionalOf(scalarType(world)))),
    depth < 2 && generics.length && dice.chance(0.5) && (() => instanceOf(world, () => inner(false))),
  );
}

export function instanceOf({ dice, generics }: World, argument: () => Type): Type {
  const { name, arity } = dice.pick(generics);
  return { text: `${name}<${dice.some(arity, arity, () => argument().text).join(", ")}>`, kind: "struct" };
}

const literals: Record<string, string> = {
  bool: "true false",
  int: "0 1 -1 7 100 0x7f 255 2147483648 9007199254740993 9223372036854775807 -9223372036854775808",
  float: "0.0 -0.0 1.5 -2.25 3 1e21 1e-7 1e39 1.7976931348623157e308 5e-324",
  time: '"2030-01-31T12:00:00Z" "0001-01-01T00:00:00Z" "9999-12-31T23:59:59.999999999+05:30"',
  duration: '"0s" "1h30m" "-1.5s" "1ns" "2562047h"',
};

/** A literal, a const or a member. There is none for a type that can have no default. */
export function valueOf(world: World, type: Type): string | undefined {
  const { dice, consts } = world;
  const kind = dice.slips() ? dice.word(scalars) : type.kind;
  const named = consts.filter((each) => each.kind === kind);
  if (named.length && dice.chance(0.3)) return dice.pick(named).name;
  if (kind === "enum") return `${type.enum.name}.${dice.pick(type.enum.members)}`;
  return kind === "string"
    ? awkwardString(dice)
    : Object.hasOwn(literals, kind)
      ? dice.word(literals[kind])
      : undefined;
}

/** A value as a parameter or a setting spells it. */
export function textOf({ dice }: World, type: Type): string | undefined {
  if (type.kind === "enum") return dice.pick(type.enum.members);
  const texts = {
    bool: "true false",
    int: "0 1 42",
    float: "0 1.5",
    string: "a `%s` é",
    duration: "0s 1m",
    time: "2030-01-31T12:00:00Z",
  };
  return Object.hasOwn(texts, type.kind) ? dice.word(texts[type.kind]) : undefined;
}

/** Packages that the Go module must have, each with a type `T`. Their names are those of other things. */
export const foreignPackages =
  "max make cap clear copy time json errors type ok n b r err2 go-x a.v2 b/v2 b/json x 9 string slices http".split(" ");

const standardTypes =
  "time.Time time.Duration time.Month net/netip.Addr url.URL big.Int json.RawMessage json.Number sql.NullString slog.Level net.IP http.Header";

/** A `go.type` for the type, and what the type then is. */
export function goTypeOf(world: World, type: Type): [goType: string, type: Type] {
  const { dice } = world;
  const leaf = leafOf(type);
  const opaque = { ...type, kind: "opaque", element: undefined, fields: undefined };
  const widths = {
    int: "int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 byte rune",
    float: "float32 float64",
  };
  if (Object.hasOwn(widths, leaf.kind) && dice.chance(0.8))
    return [dice.word(widths[leaf.kind]), { ...type, isNarrow: true }];
  const foreign = dice.chance(0.5) ? dice.word(standardTypes) : `suite/foreign/${dice.pick(foreignPackages)}.T`;
  if (isScalar(type) && dice.chance(0.6)) return [foreign, { ...type, isNarrow: true, isForeign: true }];
  const named = world.types.length && dice.chance(0.2) && dice.pick(world.types).text;
  const base = named || (dice.chance(0.5) ? foreign : dice.word("string bool any interface{} []byte int32 float32"));
  return [dice.pick(["", "", "*", "[]", "[]*", "map[string]", "map[int64][]", "*[]"]) + base, opaque];
}
