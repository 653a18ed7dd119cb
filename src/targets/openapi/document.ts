import type { Model } from "../../model/service.js";
export function servedDocument(_: Model): string {
  return `{"openapi":"3.1.0"}`;
}
