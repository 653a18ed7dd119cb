import binder from "./runtime/config_binder.go?raw";
import containers from "./runtime/config_containers.go?raw";
import declared from "./runtime/config_declared.go?raw";
import encoding from "./runtime/config_encoding.go?raw";
import environment from "./runtime/config_environment.go?raw";
import expansion from "./runtime/config_expansion.go?raw";
import faults from "./runtime/config_faults.go?raw";
import files from "./runtime/config_files.go?raw";
import formats from "./runtime/config_formats.go?raw";
import json from "./runtime/config_json.go?raw";
import layer from "./runtime/config_layer.go?raw";
import live from "./runtime/config_live.go?raw";
import load from "./runtime/config_load.go?raw";
import loaders from "./runtime/config_loaders.go?raw";
import options from "./runtime/config_options.go?raw";
import properties from "./runtime/config_properties.go?raw";
import propertiesFile from "./runtime/config_properties_file.go?raw";
import remote from "./runtime/config_remote.go?raw";
import scalars from "./runtime/config_scalars.go?raw";
import settings from "./runtime/config_settings.go?raw";
import toml from "./runtime/config_toml.go?raw";
import tree from "./runtime/config_tree.go?raw";
import watch from "./runtime/config_watch.go?raw";
import yaml from "./runtime/config_yaml.go?raw";

export const configSources = [
  faults,
  options,
  loaders,
  live,
  watch,
  properties,
  propertiesFile,
  settings,
  scalars,
  containers,
  binder,
  declared,
  expansion,
  load,
  environment,
  files,
  remote,
  tree,
  layer,
  formats,
  encoding,
  yaml,
  toml,
  json,
];
