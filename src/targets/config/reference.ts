import { settingsOf, structsIn, variableOf, type Config, type KeyedSetting } from "../../model/config.js";
import { describeType, leafOf, withoutOptional } from "../../model/types.js";
import { asCode, withoutHtml } from "../openapi/markdown.js";
import { factsOf, shownDefaultOf } from "./facts.js";

/** A table of the settings in Markdown, and one for each struct that stands in a list or a map. */
export function referenceOf(config: Config): string {
  const { struct } = config;
  const all = structsIn([config]);
  const elements = new Set(
    all
      .flatMap(({ fields }) =>
        fields.filter(({ type }) => "element" in withoutOptional(type)).map(({ type }) => leafOf(type)),
      )
      .flatMap((leaf) => (leaf.kind === "struct" ? [leaf.declaration] : [])),
  );
  const sections = [
    `# ${struct.name}`,
    withoutHtml(struct.doc),
    tableOf([...settingsOf(struct)], (key) => variableOf(config, key)),
    ...[...elements].flatMap((element) => [
      `## An element of the type ${element.name}`,
      tableOf([...settingsOf(element)], (key) => variableOf({ struct, envPrefix: "…_" }, key)),
    ]),
  ];
  return `${sections.filter(Boolean).join("\n\n")}\n`;
}

function tableOf(settings: KeyedSetting[], variable: (key: string) => string): string {
  const rows = settings.map((setting) => {
    const { key, field, isNeeded } = setting;
    const fallback = shownDefaultOf(setting);
    const absent = isNeeded
      ? "must be set"
      : field.setting!.default === undefined
        ? "unset"
        : fallback === ""
          ? "empty"
          : "hidden";
    const about = withoutHtml([field.doc, ...factsOf(setting)].filter(Boolean).join(" "));
    return [
      asCode(key),
      asCode(describeType(field.type)),
      fallback ? asCode(fallback) : absent,
      asCode(variable(key)),
      about,
    ];
  });
  const line = (cells: string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")).join(" | ")} |`;
  const head = ["Key", "Type", "Default", "Variable", "About"];
  return [head, head.map(() => "---"), ...rows].map(line).join("\n");
}
