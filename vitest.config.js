import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: [process.env.PROOF ? "test/proof/*.test.ts" : "test/**/*.test.ts"],
    globalSetup: "test/support/setup.ts",
    // Vitest would leave a core free, which is half of a small machine.
    maxWorkers: "100%",
    // Many tests run the Go toolchain, whose first build compiles the standard library.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
