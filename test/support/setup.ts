import { execFileSync } from "node:child_process";

/** The tests run the command as users do, so it is built first. */
export default function setup() {
  execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
}
