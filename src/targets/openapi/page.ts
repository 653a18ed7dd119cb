import viewerLicence from "swagger-ui-dist/LICENSE?raw";
import viewerNotice from "swagger-ui-dist/NOTICE?raw";
import viewerScript from "swagger-ui-dist/swagger-ui-bundle.js?raw";
import viewerCredits from "swagger-ui-dist/swagger-ui-bundle.js.LICENSE.txt?raw";
import viewerStyle from "swagger-ui-dist/swagger-ui.css?raw";
import { defaultMockPort } from "../../common/ports.js";
import { markOf, type GeneratedFile } from "../../emit/generated-file.js";
import type { Model } from "../../model/service.js";
import { servedDocument } from "./document.js";

/** Only these two could end a script element early. */
const inScript = (code: string): string => code.replace(/<(?=\/script|!--)/gi, "\\x3C");
const asHtml = (text: string): string => text.replace(/[&<]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * The reader names the server to try, as the page may lie anywhere. The viewer cannot follow references inside a 3.1
 * document whose address is a file's, so it is told another, which it never fetches.
 */
const start = `
const spec = JSON.parse(document.getElementById("document").textContent);
const origin = { default: location.protocol === "file:" ? "http://127.0.0.1:${defaultMockPort}" : location.origin };
spec.servers = [{ url: "{origin}" + spec.servers[0].url.replace(/^\\/$/, ""), variables: { origin } }];
const baseDoc = "http://document.invalid/";
const anywhere = ({ fn: { resolveSubtree } }) => ({
  fn: { resolveSubtree: (document, path, options) => resolveSubtree(document, path, { ...options, baseDoc }) },
});
SwaggerUIBundle({ spec, dom_id: "#reference", plugins: [anywhere], deepLinking: true, validatorUrl: null });
`;

/** One file that holds the document and its viewer, Swagger UI, and loads nothing else. */
export function generateReferencePage(model: Model): GeneratedFile {
  const content = `<!-- ${markOf({ language: "any", part: "docs" })} -->
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${asHtml(model.service.title)}</title>
<link rel="icon" href="data:,">
<style>body { margin: 0 }\n${viewerStyle.replace(/\/\*# sourceMappingURL=.*/, "")}</style>
</head>
<body>
<div id="reference"></div>
<script id="document" type="application/json">${servedDocument(model).replaceAll("<", "\\u003c")}</script>
<script type="text/plain">${inScript([viewerNotice, viewerLicence, viewerCredits].join("\n"))}</script>
<script>${inScript(viewerScript.replace(/\/\/# sourceMappingURL=\S+\s*$/, ""))}</script>
<script>${start}</script>
</body>
</html>
`;
  return { path: "docs.html", content };
}
