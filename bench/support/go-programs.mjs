import { goTool } from "./peers.mjs";
import { emptied, inBench, inWork, once, ours, run } from "./system.mjs";

const generateFor = {
  handlers() {
    run(ours(inBench("order"), "--output", inBench("go/generated/order")));
    const target = emptied(inBench("go/generated/ogen"));
    run([goTool("ogen"), "--config", inBench("go/ogen.yaml"), "--target", target, inBench("order/openapi.yaml")]);
  },
  streams() {
    run(ours(inBench("ticks"), "--server", "--client", "--output", inBench("go/generated/ticks")));
  },
};

/** Generates what a program of go/ imports, builds it, and gives its path. */
export const goProgram = once((name) => {
  generateFor[name]();
  run(["go", "build", "-o", inWork("bin", name), `./${name}`], { cwd: inBench("go") });
  return inWork("bin", name);
});
