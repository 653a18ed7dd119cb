import { variableOf, type Config, type KeyedSetting } from "../../model/config.js";
import { describeType, withoutOptional } from "../../model/types.js";
import { inlineYaml } from "../openapi/yaml.js";
import { factsOf, shownDefaultOf } from "./facts.js";
import { keyTreeOf, type KeyTree } from "./key-tree.js";

const advice = "Copy this to conf/application.yaml without the lines above. A key without a value is not set.";

/** A YAML file with every key, which as it stands gives the defaults. */
export function sampleOf(config: Config): string {
  const linesOf = ({ children }: KeyTree): string[] =>
    [...children].flatMap(([word, node]) => {
      const { setting, doc = "" } = node;
      const notes = setting ? [summaryOf(config, setting), ...factsOf(setting)].join(" ") : "";
      const head = `${inlineYaml(word)}: ${setting && !node.children.size ? valueOf(setting) : ""}`.trimEnd();
      return [
        "",
        ...commentLines(doc),
        ...commentLines(notes),
        head,
        ...linesOf(node)
          .slice(1)
          .map((line) => line && `  ${line}`),
      ];
    });
  return `${[...commentLines(`${advice}\n${config.struct.doc}`), ...linesOf(keyTreeOf(config.struct))].join("\n")}\n`;
}

function summaryOf(config: Config, { key, field, isNeeded }: KeyedSetting): string {
  return `${describeType(field.type)}, or ${variableOf(config, key)}.${isNeeded ? " Must be set." : ""}`;
}

function valueOf(setting: KeyedSetting): string {
  const text = shownDefaultOf(setting);
  // Any value would make a `?` section present.
  if (!text || setting.sections.some(({ type }) => type.kind === "optional")) return "";
  const { kind } = withoutOptional(setting.field.type);
  return kind !== "string" && /^-?\w[\w.]*$/.test(text) && !/^null$/i.test(text) ? text : inlineYaml(text);
}

function commentLines(text: string): string[] {
  return (text.trim() ? text.trim().split("\n") : []).map((line) =>
    `# ${line.replace(/[\p{Cc}\p{Zl}\p{Zp}\ufeff]/gu, " ")}`.trimEnd(),
  );
}
