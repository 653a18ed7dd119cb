import type { GoExtension } from "./go/extension.js";
import type { TsExtension } from "./ts/extension.js";

export const goExtensions: GoExtension[] = [];

export const tsExtensions: TsExtension[] = [];
