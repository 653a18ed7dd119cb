import { expect, test } from "vitest";
import { compareModels } from "../src/tools/breaking/compare.js";
import { modelOf } from "./support/model.js";

const types = "enum One { A = 1 }\nenum Two { A = 5; B = 6 }\ntype S { int a }\ntype T { int a; int b }";
const idlOf = (text) => `${types}\n${/config/.test(text) ? text : `config C { ${text} }`}`;
const verdict = (old, now) =>
  compareModels(modelOf(idlOf(old)), modelOf(idlOf(now)))
    .map(({ code }) => code.replace("-setting", ""))
    .join() || "safe";

test.each([
  ["", "int n", "breaking", "changed"],
  ["", "int n = 1", "safe", "changed"],
  ["", 'int n (value="${n:=${COUNT}}")', "changed", "changed"],
  ["int m", 'int m; int n (value="${n:=${COUNT:=${m}}}")', "safe", "changed"],
  ["", "int? n", "safe", "changed"],
  ["", "S? s", "safe", "changed"],
  ["int n", "int n = 1", "safe", "breaking"],
  ["int n = 1", 'int n (value="${n:=1}")', "safe", "safe"],
  ["int n = 1", "int n = 2", "changed", "changed"],
  ["int n", "int n (dynamic)", "safe", "changed"],
  ["int n", 'int m (value="${n}")', "safe", "safe"],
  ["int n = 1", 'int n = 1 (value="${m}")', "breaking", "breaking"],
  ["S s", 'int a (value="${s.a}")', "safe", "safe"],
  ["int? a", "config C { U u }\ntype U { int? a }", "breaking", "breaking"],
  ["S s", "S? s", "safe", "breaking"],
  ["S? s", "T? s", "breaking", "changed"],
  ["list<S> s", "list<T> s", "breaking", "changed"],
  ["int n", "string n", "safe", "breaking"],
  ["int n", "list<int> n", "safe", "breaking"],
  ['int n (go.type="int8")', "float n", "safe", "breaking"],
  ["map<int,int> n", "map<string,int> n", "safe", "breaking"],
  ["One n", "Two n", "safe", "breaking"],
  ['int n (validate="$ > 5")', 'int n (validate="$ > 0")', "safe", "breaking"],
  ["list<int> n", 'list<int> n (validate_each="$ > 0")', "breaking", "safe"],
  ["config C { R r }\ntype R { int a }", 'config C { R r }\ntype R (validate="$.a > 0") { int a }', "breaking", "safe"],
  ["config C { int n }", 'config C (env_prefix="X_") { int n }', "breaking", "breaking"],
  ["config C { int n; list<C> more }", "config D { int n; list<D> more }", "safe", "safe"],
])("%j => %j is %s, and undone %s", (old, now, forward, undone) => {
  expect([verdict(old, now), verdict(now, old), verdict(now, now)]).toEqual([forward, undone, "safe"]);
});
