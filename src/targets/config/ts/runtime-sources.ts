import binder from "./runtime/config-binder.ts?raw";
import encoding from "./runtime/config-encoding.ts?raw";
import environment from "./runtime/config-environment.ts?raw";
import expansion from "./runtime/config-expansion.ts?raw";
import faults from "./runtime/config-faults.ts?raw";
import files from "./runtime/config-files.ts?raw";
import formats from "./runtime/config-formats.ts?raw";
import json from "./runtime/config-json.ts?raw";
import keys from "./runtime/config-keys.ts?raw";
import layers from "./runtime/config-layers.ts?raw";
import live from "./runtime/config-live.ts?raw";
import load from "./runtime/config-load.ts?raw";
import options from "./runtime/config-options.ts?raw";
import propertiesFile from "./runtime/config-properties-file.ts?raw";
import properties from "./runtime/config-properties.ts?raw";
import remote from "./runtime/config-remote.ts?raw";
import scalars from "./runtime/config-scalars.ts?raw";
import schema from "./runtime/config-schema.ts?raw";
import snapshot from "./runtime/config-snapshot.ts?raw";
import toml from "./runtime/config-toml.ts?raw";
import tree from "./runtime/config-tree.ts?raw";
import yaml from "./runtime/config-yaml.ts?raw";

export const configRuntime: Record<string, string> = {
  "config-binder": binder,
  "config-encoding": encoding,
  "config-environment": environment,
  "config-expansion": expansion,
  "config-faults": faults,
  "config-files": files,
  "config-formats": formats,
  "config-json": json,
  "config-keys": keys,
  "config-layers": layers,
  "config-live": live,
  "config-load": load,
  "config-options": options,
  "config-properties-file": propertiesFile,
  "config-properties": properties,
  "config-remote": remote,
  "config-scalars": scalars,
  "config-schema": schema,
  "config-snapshot": snapshot,
  "config-toml": toml,
  "config-tree": tree,
  "config-yaml": yaml,
};
