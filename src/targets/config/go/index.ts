import { structsIn } from "../../../model/config.js";
import type { GoExtension } from "../../go/extension.js";
import { emitLoaders, emitOptions } from "./loaders.js";
import { configSources } from "./runtime-sources.js";
import { emitSettings } from "./settings.js";

export const goConfig: GoExtension = {
  isUsed: ({ configs }) => configs.length > 0,
  runtime: [{ path: "runtime_config.gen.go", part: "server", sources: configSources }],
  fixedNames: ["LoadProperties", "declaredConfigs"],
  emit(pkg, { configs }) {
    const out = pkg.file("config.gen.go", "server");
    emitLoaders(out, configs);
    emitOptions(out, configs);
    for (const struct of structsIn(configs)) emitSettings(out, struct);
  },
};
