// The verdict of a rule, as docs/rules.md defines it. It shares nothing with the compiler.
import { isIP } from "node:net";
import { members } from "./rule-subjects.js";
import { formats } from "./scalars.js";

/** Thrown for an overflow or a division by zero. */
const fault = Symbol("fault");

const arithmetic = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
};
const comparisons = {
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  in: (a, ...choices) => choices.some((choice) => choice === a),
};

const label = "[a-zA-Z0-9](?:[a-zA-Z0-9-]{0,61}[a-zA-Z0-9])?";
const email = new RegExp(`^[a-zA-Z0-9.!#$%&'*+/=?^_\`{|}~-]+@${label}(?:\\.${label})*$`);

const functions = {
  len: (value) => BigInt([...value].length),
  byteLen: (text) => BigInt(Buffer.byteLength(text)),
  match: (text, pattern) => pattern.isFoundIn(text),
  regexp: (text, pattern) => pattern.isFoundIn(text),
  contains: (whole, part) => whole.includes(part),
  startsWith: (text, part) => text.startsWith(part),
  endsWith: (text, part) => text.endsWith(part),
  unique: (list) => list.every((item, index) => list.indexOf(item) === index),
  OneOfLevel: (value) => Object.values(members).includes(int64(value)),
  Email: (text) => email.test(text),
  // The only strings that look like a URL are those of the table.
  URL: (text) => formats.url.valid.includes(text),
  UUID: (text) => /^[0-9a-f-]*$/i.test(text) && `${text.split("-").map(({ length }) => length)}` === "8,4,4,4,12",
  IP: (text) => isIP(text) > 0 && !text.includes("%"),
  Short: (text) => [...text].length < 3,
};

function int64(value) {
  if (value < -(2n ** 63n) || value >= 2n ** 63n) throw fault;
  return value;
}

const nodesOf = (node) => [node, ...(node.operands ?? []).flatMap(nodesOf)];
export const readsOf = (node) => nodesOf(node).filter(({ op }) => op === "read");
const valueAt = (path, subject) => path.reduce((value, name) => value?.[name], subject);
const isCondition = ({ op }) => op in comparisons || ["!", "&&", "||"].includes(op);

/** Beside a float, an int is a float. */
const mixed = (values) => (values.some((value) => typeof value === "number") ? values.map(Number) : values);

function valueOf(node, subject) {
  if (node.op === "literal") return node.value;
  if (node.op === "read") return valueAt(node.path, subject);
  if (isCondition(node)) return holds(node, subject);
  const values = node.operands.map((operand) => valueOf(operand, subject));
  const [list, sought] = node.operands;
  if (node.name === "contains" && sought.type?.isUint64 && !list.type.isUint64) int64(values[1]);
  if (node.op === "call") return functions[node.name](...values);
  const [a, b] = mixed(node.op === "negate" ? [0n, ...values] : values);
  if ("/%".includes(node.op) && Number(b) === 0) throw fault;
  const apply = arithmetic[node.op] ?? arithmetic["-"];
  return typeof a === "bigint" ? int64(apply(int64(a), int64(b))) : apply(a, b);
}

function compare({ op, operands }, subject) {
  const values = mixed(operands.map((operand) => valueOf(operand, subject)));
  const others = operands.filter((operand) => !(constantOf(operand) >= 0));
  for (const [index, { type }] of operands.entries())
    if (type?.isUint64 && typeof values[index] === "bigint" && others.length > 1) int64(values[index]);
  return comparisons[op](...values);
}

/** Whether a test reads an unset value, outside the conditions in it, which are tests of their own. */
function readsUnset(node, subject) {
  if (node.op === "read") return valueAt(node.path, subject) === undefined;
  return !!node.operands?.some((operand) => !isCondition(operand) && readsUnset(operand, subject));
}

function holds(node, subject) {
  const { op, operands } = node;
  if (op === "!") return !holds(operands[0], subject);
  if (op === "&&") return operands.every((operand) => holds(operand, subject));
  if (op === "||") return operands.some((operand) => holds(operand, subject));
  if (operands?.some((operand) => operand.op === "nil")) {
    const [{ path }] = readsOf(node);
    if (path.length && valueAt(path.slice(0, -1), subject) === undefined) return false;
    return (valueAt(path, subject) === undefined) === (op === "==");
  }
  if (readsUnset(node, subject)) return false;
  return op in comparisons ? compare(node, subject) : valueOf(node, subject);
}

function unlessFault(compute) {
  try {
    return compute();
  } catch (thrown) {
    if (thrown !== fault) throw thrown;
    return undefined;
  }
}

/** The value of an expression that reads nothing, unless it overflows. */
export function constantOf(node) {
  const value = readsOf(node).length ? undefined : unlessFault(() => valueOf(node));
  return typeof value === "number" && !Number.isFinite(value) ? undefined : value;
}

/** One of `holds`, `skipped`, `fails` and `faults`. */
export function verdictOf(rule, subject) {
  const mentionsNil = nodesOf(rule).some(({ op }) => op === "nil");
  if (!mentionsNil && readsOf(rule).some(({ path }) => valueAt(path, subject) === undefined)) return "skipped";
  return { true: "holds", false: "fails", undefined: "faults" }[unlessFault(() => holds(rule, subject))];
}
