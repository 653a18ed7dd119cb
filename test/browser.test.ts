import { spawn } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import { chromium, openPage } from "./support/browser.js";
import { expectCleanTypeScript, freePort, hasGo, must, needs, root, scratch } from "./support/tools.js";

const web = join(root, "idl-examples/chat/web");

test("the chat page type-checks", () => {
  expectCleanTypeScript(scratch(), [web], { lib: ["es2022", "dom"], types: [], rootDir: root });
});

needs("Chromium or Go", chromium && hasGo)("in a browser", () => {
  test("the chat page talks to the Go server, and so does a plain EventSource", async () => {
    const folder = scratch();
    cpSync(join(web, "index.html"), join(folder, "index.html"));
    buildSync({ entryPoints: [join(web, "main.ts")], outdir: folder, bundle: true, format: "esm" });
    must("go", ["build", "-o", join(folder, "server"), "./chat/server"], join(root, "idl-examples"));
    const address = `127.0.0.1:${await freePort()}`;
    const server = spawn(join(folder, "server"), ["-listen", address, "-web", folder]);
    onTestFinished(() => server.kill());
    await vi.waitFor(() => fetch(`http://${address}`), 30_000);

    const page = await openPage(`http://${address}`);
    const submit = async (label, text) => {
      await page.getByLabel(label).fill(text);
      await page.getByLabel(label).press("Enter");
    };
    const expectLines = (lines) =>
      vi.waitFor(async () => expect(await page.locator("li").allTextContents()).toEqual(lines), 30_000);
    await submit("Your name", "host");
    await expectLines(["host has come"]);

    await page.evaluate(() => {
      const source = new EventSource("/api/rooms/lobby/events?name=guest");
      window.heard = new Promise((resolve) => {
        source.onmessage = ({ data }) =>
          JSON.parse(data).message && (source.close(), resolve(JSON.parse(data).message.text));
      });
    });
    await expectLines(["host has come", "guest has come"]);
    await submit("Message", "<b>Grüße</b>");
    expect(await page.evaluate(() => window.heard)).toBe("<b>Grüße</b>");
    await expectLines(["host has come", "guest has come", "host: <b>Grüße</b>", "guest has gone"]);

    const calls = [];
    page.on("request", (request) => calls.push(request.url()));
    await submit("Message", "");
    expect([await page.getByRole("alert").textContent(), calls]).toEqual([
      "The text must have 1 to 500 characters.",
      [],
    ]);
    if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, "chat.png") });
  });
});
