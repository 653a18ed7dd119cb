import { goConfig } from "./config/go/index.js";
import { goEvents } from "./events/go/index.js";
import { tsEvents } from "./events/ts/index.js";
import type { GoExtension } from "./go/extension.js";
import type { TsExtension } from "./ts/extension.js";

export const goExtensions: GoExtension[] = [goConfig, goEvents];

export const tsExtensions: TsExtension[] = [tsEvents];
