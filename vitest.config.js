import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/setup.ts",
    // Many tests run the Go toolchain, whose first build compiles the standard library.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
