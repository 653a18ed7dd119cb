import { goConfig } from "./config/go/index.js";
import { tsConfig } from "./config/ts/index.js";
import type { GoExtension } from "./go/extension.js";
import type { TsExtension } from "./ts/extension.js";

export const goExtensions: GoExtension[] = [goConfig];

export const tsExtensions: TsExtension[] = [tsConfig];
