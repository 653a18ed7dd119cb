import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import playwright from "playwright-core";
import { expect, onTestFinished } from "vitest";

const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
  process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
);

/** The browser that CHROMIUM names, or else the first on the PATH. */
export const chromium = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));

/** Opens a page for this test, which fails if the page throws. */
export async function openPage(url, prepare = () => {}) {
  const browser = await playwright.chromium.launch({
    executablePath: chromium,
    args: ["--disable-gpu", "--disable-quic"],
  });
  const page = await browser.newPage({ viewport: { width: 1100, height: 800 } });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  onTestFinished(async () => {
    await browser.close();
    expect(errors).toEqual([]);
  });
  await prepare(page);
  await page.goto(url);
  return page;
}
