import { someFields } from "./declarations.js";
import { Fields, wireName } from "./fields.js";
import { ruleOn } from "./rules.js";
import { awkwardString, quote, remarks } from "./texts.js";
import { anyType, builtIn, instanceOf, isScalar, listOf, optionalOf, scalarType } from "./types.js";
import type { World } from "./world.js";

interface Message {
  text: string;
  annotations: string[];
}

export function defineRpc(world: World, name: string, index: number, isGrpc: boolean): void {
  const { dice } = world;
  const method = dice.word("GET GET POST POST POST PUT PATCH DELETE HEAD OPTIONS");
  const segments: string[] = [];
  const isStream = dice.chance(0.2);
  const request = requestOf(world, method, segments, isGrpc);
  const response = responseOf(world, isStream, isGrpc);

  if (dice.chance(0.1)) segments.push(`{${world.names.any()}}`);
  if (segments.length && dice.chance(0.2)) segments.push(segments.pop().replace(/}$/, "...}").replace(/^:.*/, "$&*"));
  else if (dice.chance(0.3))
    segments.push(dice.pick(["", "{$}", "a.b", "é", "%20", "a:b", "`", '"', "$x", "*", "%25s", "\\", "'"]));
  const path = [dice.slips() ? "/r0" : `/r${index}`, ...segments].join("/");
  const routes = dice.chance(0.7)
    ? [
        `route=${quote(`${method} ${path}`)}`,
        ...(dice.chance(0.2) ? [`route=${quote(`${method} ${["/s" + index, ...segments.slice(1)].join("/")}`)}`] : []),
      ]
    : [`method=${quote(dice.chance(0.2) ? method.toLowerCase() : method)}`, `path=${quote(path)}`];

  const sometimes = (share: number, annotation: () => string) => (dice.chance(share) ? [annotation()] : []);
  const isRouteless = isGrpc && dice.chance(0.3);
  const annotations = [
    ...(isGrpc ? ["grpc"] : []),
    ...(isRouteless ? [] : [...routes, ...request.annotations, ...response.annotations]),
    ...sometimes(
      isRouteless ? 0 : 0.15,
      () => `status=${dice.word(response.text && !dice.slips() ? "200 201 202 299" : "201 204 205")}`,
    ),
    ...sometimes(
      world.errors.length ? 0.5 : 0,
      () => `errors="${dice.some(1, 2, () => dice.pick(world.errors)).join()}"`,
    ),
    ...sometimes(0.15, () => `timeout="${dice.word("1ms 5s 1.5h 576h")}"`),
    ...sometimes(0.15, () => `max_body=${dice.word('1 "20MB" "1.5KiB" "4096GB"')}`),
    ...sometimes(0.15, () => `summary=${awkwardString(dice)}`),
    ...sometimes(0.15, () => `tags=${awkwardString(dice)}`),
    ...sometimes(0.05, () => `${dice.word("readTimeout writeTimeout")}=300`),
    ...sometimes(world.dialect === 2 ? 0.8 : 0, () => 'connTimeout="100"'),
    ...remarks(dice),
  ];
  const [keyword, result] = !isStream
    ? ["rpc", response.text]
    : dice.chance(0.3)
      ? ["sse", response.text]
      : ["rpc", `stream<${response.text}>`];
  world.define(`${keyword} ${name}(${request.text}) ${result}`, annotations);
}

/** Adds the path's parameters to `segments`. */
function requestOf(world: World, method: string, segments: string[], isGrpc: boolean): Message {
  const { dice } = world;
  const structs = world.types.filter(({ kind, optional, isNarrow }) => kind === "struct" && !optional && !isNarrow);
  if (dice.chance(0.12)) return { text: "", annotations: [] };
  if (structs.length && dice.chance(0.2)) return { text: dice.pick(structs).text, annotations: [] };
  if (world.generics.length && dice.chance(0.08))
    return { text: instanceOf(world, () => anyType(world)).text, annotations: [] };

  const fields = someFields(world, 3);
  const annotations: string[] = [];
  const token = () => world.names.fresh(fields.taken, (name) => `header ${name.toLowerCase()}`);
  dice.some(0, 4, () => {
    const place = dice.word("path query query header cookie");
    const scalar = scalarType(world);
    const type =
      dice.slips() || (place === "query" && dice.chance(0.4))
        ? anyType(world)
        : place !== "path" && dice.chance(0.3) && !scalar.optional
          ? listOf(scalar)
          : scalar;
    const key =
      place === "query" ? wireName(world, fields.taken) : place === "path" ? world.names.fresh(fields.taken) : token();
    const how = dice.word(place === "path" ? "named named matched" : "named named default codec");
    if (how === "codec") {
      const codec = `codec="${world.functionFor(`codec ${dice.below(1e9)}`)}"`;
      return fields.add(anyType(world), place, [
        `${place}=${quote(key)}`,
        codec,
        ...(dice.chance(0.4) ? [`header="${token()}"`] : []),
      ]);
    }
    const { name } = fields.add(
      type,
      place === "query" ? place : "bound",
      how === "matched" ? [] : [how === "named" ? `${place}=${quote(key)}` : place],
    );
    const parameter = how === "matched" ? name : key;
    if (place === "path") segments.push(dice.chance(0.7) ? `{${parameter}}` : `:${parameter}`);
  });
  if (dice.chance(0.2)) {
    const [scheme, place] = dice.pick([
      ["bearer", "header"],
      ["basic", "header"],
      ["apikey", "query"],
      ["apikey", "cookie"],
      ["", "header"],
    ]);
    const auth = scheme ? [`auth="${scheme}"`] : [];
    fields.addBare("", builtIn("string"), [`${place}="${token()}"`, ...auth], `__${world.names.fresh(fields.taken)}`);
    // It is not in the type, so no rule can read it.
    fields.fields.pop();
  }
  if (dice.chance(0.07)) fields.addBare("", builtIn("string"), ['request="RemoteAddr"']);

  const hasBody = /^P/.test(method);
  const plain = fields.fields.filter(({ place }) => !place);
  if (dice.tries(0.2, hasBody && !isGrpc)) {
    const file = builtIn("file");
    const [modifier, type] = dice.pick([
      ["required ", file],
      ["", optionalOf(file)],
      ["", listOf(file)],
    ] as const);
    const { name } = fields.addBare(modifier, type, dice.chance(0.3) ? [ruleOn(world, type)] : []);
    if (dice.tries(0.4, type.kind === "file")) annotations.push(`body="${name}"`);
  } else if (plain.length && dice.tries(0.25, hasBody)) {
    const { name, type } = dice.pick(plain);
    annotations.push(`body="${name}"`);
    if (dice.tries(0.5, type.kind === "struct")) annotations.push(`contentType="${dice.word("form multipart json")}"`);
  } else if (dice.chance(0.08)) annotations.push('body="-"');
  else if (dice.tries(0.3, hasBody)) annotations.push(`contentType="${dice.word("form multipart json")}"`);
  return { text: fields.define(world.globalName()).text, annotations };
}

function responseOf(world: World, isStream: boolean, isGrpc: boolean): Message {
  const { dice } = world;
  if (dice.tries(0.15, !isStream)) return { text: "", annotations: [] };
  if (dice.tries(0.06, !isStream && !isGrpc)) return { text: "file", annotations: [] };
  if (dice.chance(0.6)) return { text: anyType(world, [], true).text, annotations: [] };

  const isDownload = dice.tries(0.1, !isStream && !isGrpc);
  const fields = isDownload ? new Fields(world) : someFields(world, 2);
  const body = isDownload ? fields.addBare("required ", builtIn("file"), []) : dice.pick(fields.fields);
  const isAlone =
    fields.fields.every((field) => field === body || !field.isNeeded) && fields.lines.length === fields.fields.length;
  const annotations =
    body && (isDownload || dice.tries(0.5, isAlone && !isStream)) ? [`response_body="${body.name}"`] : [];
  if (dice.tries(0.6, isStream)) fields.add(builtIn(dice.word("int string")), "id", ["sse_id"]);
  dice.some(0, 2, (index) => {
    const scalar = scalarType(world);
    const type = dice.chance(0.3) && isScalar(scalar) && !scalar.optional ? listOf(scalar) : scalar;
    fields.add(type, "header", [
      dice.chance(0.3) ? "response_header" : `response_header="X-${index}${dice.word("a `'$ %s*")}"`,
    ]);
  });
  return { text: fields.define(world.globalName()).text, annotations };
}
