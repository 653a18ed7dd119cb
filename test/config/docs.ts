// The TypeScript of docs/config.md, beside the code that its IDL gives.
import { loadApp, openApp } from "./gen/config.js";

export async function main() {
  const app = await loadApp();
  return app;
}

export async function follow() {
  const live = await openApp();
  live.onChange((change) => console.log(change.changed, change.new.timeout));
  const stop = live.watch();
  return { live, stop };
}
