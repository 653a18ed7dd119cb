// Requests for a model's routes: sound ones, and ones with changes to their structure or their bytes.
import { isFile } from "../../../src/model/types.js";
import { bytesOf } from "./connection.js";
import { escaped, fileNameParameter, formOf, multipartOf, mutatePairs, pairsOf } from "./forms.js";
import { isNull, jsonOf, mutateValue, structOf } from "./values.js";

/** `changes` counts the mutations of the request. */
export function requestOf(dice, model) {
  const operation = dice.pick(model.operations);
  const route = dice.pick(operation.routes);
  const { jsonInText } = model.service;
  const changes = dice.several(
    ...dice.pick([
      [0, 0],
      [1, 1],
      [1, 1],
      [1, 1],
      [2, 4],
    ]),
    () => dice.pick(["value", "value", "value", "pairs", "bytes", "bytes", "envelope"]),
  );
  const repeat = (kind, change) => changes.forEach((each) => each === kind && change());

  const root = structOf(dice, operation.request.fields, 0);
  repeat("value", () => mutateValue(dice, root));
  const valuesOf = (field) => root.entries?.filter((entry) => entry.field === field).map(({ value }) => value) ?? [];
  const { path, query, headers } = parametersOf(dice, route, valuesOf, jsonInText);
  const isPlain = ({ field }) => !route.parameters.some((parameter) => parameter.field === field) || dice.chance(0.05);
  const plain = root.entries ? { ...root, entries: root.entries.filter(isPlain) } : root;

  let content = route.bodyField ? valuesOf(route.bodyField)[0] : plain;
  if (route.plainFieldsIn === "query" && !route.bodyField) {
    query.push(...pairsOf(dice, plain, undefined, jsonInText));
    content = dice.chance(route.method === "DELETE" ? 0.6 : 0.05) ? structOf(dice, route.plainFields, 0) : undefined;
  }
  const usual = operation.hasFiles ? route.sends : operation.accepts;
  const format =
    content && (usual && dice.chance(0.9) ? usual : dice.pick(["json", "json", "json", "form", "multipart"]));
  const form = format === "form" || format === "multipart" ? pairsOf(dice, content, undefined, jsonInText) : [];
  repeat("pairs", () => {
    const pairs = dice.pick([form, query].filter((each) => each.length));
    if (pairs) mutatePairs(dice, pairs);
    else changes.push("spare");
  });

  const request = { method: route.method, target: path + (query.length ? `?${formOf(dice, query)}` : ""), headers };
  request.body = format ? bodyOf(dice, format, content, form, headers) : "";
  if (operation.request.transportFields.length) headers.push(["Authorization", "Bearer token"]);
  repeat("envelope", () => mutateEnvelope(dice, request));
  repeat("bytes", () => mutateBytes(dice, request));
  repeat("spare", () => mutateBytes(dice, request));
  return {
    operation,
    format: format ?? "none",
    changes: changes.filter((kind) => kind !== "spare").length,
    request: framed(request),
  };
}

function parametersOf(dice, { parameters, segments }, valuesOf, jsonInText) {
  const [inPath, query, headers, cookies] = [{}, [], [], []];
  for (const { source, name, field } of parameters.filter(({ field }) => !isFile(field.type))) {
    for (const value of valuesOf(field).filter((node) => !isNull(node))) {
      const texts = (value.items ?? [value]).map((node) => node.text ?? jsonOf(dice, node));
      if (source === "query") query.push(...pairsOf(dice, value, name, jsonInText));
      else if (source === "path") inPath[name] = texts.join();
      else if (source === "cookie")
        cookies.push(...texts.map((text) => `${name}=${dice.chance(0.2) ? `"${text}"` : text}`));
      else if (dice.chance(0.5)) headers.push([name, bytesOf(texts.join(dice.pick([",", ", ", " ,,\t"])))]);
      else headers.push(...texts.map((text) => [name.toLowerCase(), bytesOf(text)]));
    }
  }
  const lines = cookies.length && dice.chance(0.8) ? [cookies.join(dice.pick(["; ", ";"]))] : cookies;
  headers.push(...lines.map((line) => ["Cookie", bytesOf(line)]));
  const spelt = segments.map(({ kind, text }) => {
    if (kind === "literal") return dice.chance(0.9) ? encodeURIComponent(text) : escaped(dice, text);
    const pieces = kind === "rest" ? (inPath[text] ?? "").split("/") : [inPath[text] ?? ""];
    return pieces.map((piece) => escaped(dice, piece)).join("/");
  });
  return { path: `/${spelt.join("/")}`, query, headers };
}

function bodyOf(dice, format, content, form, headers) {
  const setType = (...types) => headers.push(["Content-Type", dice.chance(0.8) ? types[0] : dice.pick(types)]);
  if (format === "json") {
    if (dice.chance(0.9)) setType("application/json", "Application/JSON; charset=UTF-8", "application/vnd.a+json");
    return bytesOf((dice.chance(0.03) ? "\ufeff" : "") + jsonOf(dice, content));
  }
  if (format === "form") {
    setType("application/x-www-form-urlencoded", 'application/x-www-form-urlencoded;charset="utf-8"');
    return formOf(dice, form);
  }
  if (format === "multipart") {
    setType("multipart/form-data; boundary=XyZ", 'multipart/form-data; charset=utf-8; Boundary="XyZ"');
    return multipartOf(dice, form, "XyZ");
  }
  if (dice.chance(0.8)) setType("image/png", "application/json", "multipart/form-data");
  if (dice.chance(0.8)) headers.push(["Content-Disposition", bytesOf(`attachment${fileNameParameter(dice)}`)]);
  return bytesOf(content.text ?? "");
}

const oddHeaders = [
  ...["", "text/plain", "application/json", "application/json; charset=latin1", "+json", "multipart/form-data"].map(
    (type) => ["Content-Type", type],
  ),
  ["Content-Type", "application/x-www-form-urlencoded"],
  ...["gzip", "identity", "Identity", ""].map((coding) => ["Content-Encoding", coding]),
  ...["cross-site", "same-site", "same-origin"].map((site) => ["Sec-Fetch-Site", site]),
  ...["Basic YTpi", "bearer  a", "Bearer", ""].map((credentials) => ["Authorization", credentials]),
  ["Cookie", 'sid; =a; visits = 2 ;sid=""'],
];

function mutateEnvelope(dice, request) {
  const { headers } = request;
  const at = dice.between(0, Math.max(0, headers.length - 1));
  const odd = [...dice.pick(oddHeaders)];
  dice.either(
    () => (request.method = dice.pick(["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"])),
    () => (request.target = request.target.replace(/(?=\?)|$/, dice.pick(["/", "/.", "/..", "/%2e", "//", "/x", "?"]))),
    () => (request.body = dice.pick(["", " ", "null", "{}", "[]", "\xef\xbb\xbf", request.body + " ".repeat(1024)])),
    () => headers.splice(at, 1),
    () => headers.push([...(headers[at] ?? odd)]),
    () => headers.splice(at, 0, odd),
    () => (request.headers = [...headers.filter(([name]) => name !== odd[0]), odd]),
  );
}

const splinters = [
  ..."{}[]\",:\\/.-+=&;%*'eE019 \t\r\n\0\x0b\x0c\x7f\x80\x85\xa0\xc3\xff",
  ..."\r\n -- null \\u \\ud800 \\u0000 %00 %2F %2e %ff %C3 %ED%A0%80 \xed\xa0\x80 \xc0\x80 \xf4\x90\x80\x80".split(" "),
  ...["é", "\ufeff", "\u2028", "\xa0", "İ", "K"].map(bytesOf),
];

function mutateBytes(dice, request) {
  const places = [[request, "target"], ...request.headers.map((header) => [header, 1])];
  const [holder, key] = request.body && dice.chance(0.7) ? [request, "body"] : dice.pick(places);
  const text = holder[key];
  const at = dice.between(key === "target" ? 1 : 0, text.length);
  const from = dice.between(0, text.length);
  const [removed, added] = dice.pick([
    [0, dice.pick(splinters)],
    [0, dice.pick(splinters)],
    [1, dice.pick(splinters)],
    [1, String.fromCharCode(text.charCodeAt(at) ^ (1 << dice.between(0, 7)))],
    [1, ""],
    [dice.pick([dice.between(2, 12), text.length]), ""],
    [0, text.slice(from, from + dice.between(1, 30))],
  ]);
  holder[key] = text.slice(0, at) + added + text.slice(at + removed);
}

/** Keeps the request within HTTP's own syntax, and the size of a head that Node takes: the rest is the platform's affair. */
function framed({ method, target, headers, body }) {
  const escape = (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return {
    method,
    target: target.replace(/[^!-~]/g, escape).slice(0, 8000),
    headers: headers.slice(0, 40).map(([name, value]) => [name, value.replace(/[^\t -~\x80-\xff]/g, "").slice(0, 150)]),
    body,
  };
}
