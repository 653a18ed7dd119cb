import { goConfig } from "./config/go/index.js";
import type { GoExtension } from "./go/extension.js";
import { goGrpc } from "./grpc/go/index.js";
import type { TsExtension } from "./ts/extension.js";

export const goExtensions: GoExtension[] = [goConfig, goGrpc];

export const tsExtensions: TsExtension[] = [];
