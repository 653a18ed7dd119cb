import { goConfig } from "./config/go/index.js";
import { tsConfig } from "./config/ts/index.js";
import { goEvents } from "./events/go/index.js";
import { tsEvents } from "./events/ts/index.js";
import type { GoExtension } from "./go/extension.js";
import { goGrpc } from "./grpc/go/index.js";
import { goJobs } from "./jobs/go/index.js";
import { tsJobs } from "./jobs/ts/index.js";
import type { TsExtension } from "./ts/extension.js";

export const goExtensions: GoExtension[] = [goConfig, goGrpc, goEvents, goJobs];

export const tsExtensions: TsExtension[] = [tsConfig, tsEvents, tsJobs];
