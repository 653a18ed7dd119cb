import { decodeFile } from "./config-encoding.js";
import { causeOf, Refusal } from "./config-faults.js";
import { readJsonConfig } from "./config-json.js";
import type { ConfigReader, ConfigSources } from "./config-options.js";
import { propertiesPieces } from "./config-properties-file.js";
import { treeOfValues, type ConfigValues } from "./config-properties.js";
import { readTomlConfig } from "./config-toml.js";
import { mergeTree, newTree, TreeBuilder, type KeyNode } from "./config-tree.js";
import { readYamlConfig } from "./config-yaml.js";

function readPropertiesConfig(text: string, builder: TreeBuilder): void {
  for (const { entry } of propertiesPieces(text))
    if (entry) builder.text(builder.below([], entry.key, entry.line), entry.trimmed, entry.line, true);
}

const builtIn = new Map([
  [".yaml", readYamlConfig],
  [".yml", readYamlConfig],
  [".toml", readTomlConfig],
  [".json", readJsonConfig],
  [".properties", readPropertiesConfig],
]);

/** Text that is copied from a web page has spaces that look like plain ones. */
function withPastingHint(refusal: Refusal, text: string): Refusal {
  const { reason, line = 1 } = refusal;
  if (reason.includes("no-break") || !text.split("\n")[line - 1]?.includes("\u00a0")) return refusal;
  return new Refusal(`${reason}; the line has a no-break space, which is not a plain one`, line);
}

/** What a reader or a provider gave, with `origin` as the source of all of it. */
export function treeOfAnswer(values: ConfigValues, origin: string): KeyNode {
  if (typeof values !== "object" || !values) throw new Refusal("gave neither Properties nor an object");
  return mergeTree(newTree(), treeOfValues(values, origin), origin);
}

/** The formats that can be read, with the user's own. */
export class ConfigFormats {
  /** In the order in which files are read. */
  readonly extensions: string[];
  readonly #readers: Map<string, ConfigReader>;

  constructor(readers: ConfigSources["readers"] = {}) {
    this.#readers = new Map(
      Object.entries(readers).map(([name, read]) => [name.toLowerCase().replace(/^\.?/, "."), read]),
    );
    this.extensions = [...new Set([...builtIn.keys(), ...this.#readers.keys()])];
  }

  extensionOf(name: string): string | undefined {
    return this.extensions.filter((each) => name.toLowerCase().endsWith(each)).sort((a, b) => b.length - a.length)[0];
  }

  async read(origin: string, extension: string | undefined, bytes: Uint8Array, hasLines: boolean): Promise<KeyNode> {
    if (!extension)
      throw new Refusal(`has no reader for its format; there are readers for ${this.extensions.join(", ")}`);
    const reader = this.#readers.get(extension);
    if (reader) {
      let values: ConfigValues;
      try {
        values = await reader(origin, bytes);
      } catch (thrown) {
        throw new Refusal(`its reader failed: ${causeOf(thrown)}`);
      }
      return treeOfAnswer(values, origin);
    }
    const builder = new TreeBuilder(origin, hasLines);
    const text = decodeFile(bytes, extension === ".properties");
    if (text.startsWith("```")) throw new Refusal("starts with a Markdown fence; remove it", 1);
    try {
      builtIn.get(extension)!(text, builder);
      return builder.finish();
    } catch (thrown) {
      if (thrown instanceof RangeError) throw new Refusal("is too deep or too intricate to be parsed");
      throw thrown instanceof Refusal ? withPastingHint(thrown, text) : thrown;
    }
  }
}
