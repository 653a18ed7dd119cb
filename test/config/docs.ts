// The TypeScript of docs/config.md, beside the code that its IDL gives.
import { loadApp } from "./gen/config.js";

export async function main() {
  const app = await loadApp();
  return app;
}
