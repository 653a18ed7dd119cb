// The package's executable. Compiling the bundled command takes longer than running it on a small project, so this
// keeps V8's compiled code beside the bundle, as Node does by itself only from version 22.
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import type * as Main from "./main.js";

const bundlePath = join(__dirname, "command.cjs");
// V8 checks its own version and the source's length, but not the source.
const cachePath = join(__dirname, "cache", `${process.version}-${process.arch}-${statSync(bundlePath).mtimeMs}.bin`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

async function writeCache(script: Script, { warmUp }: typeof Main): Promise<void> {
  const temporary = `${cachePath}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(cachePath), { recursive: true });
    writeFileSync(temporary, "");
  } catch {
    // The package may be read-only, which costs only time.
    return;
  }
  try {
    await warmUp();
    writeFileSync(temporary, script.createCachedData());
    renameSync(temporary, cachePath);
  } catch {
    rmSync(temporary, { force: true });
  }
}

async function launch(): Promise<void> {
  const usesCache = !process.env.NODE_DISABLE_COMPILE_CACHE;
  const cachedData = usesCache ? readCache() : undefined;
  // The bundle is a function's source, in ASCII.
  const script = new Script(readFileSync(bundlePath, "latin1"), { filename: bundlePath, cachedData });
  const bundle = { exports: {} as typeof Main };
  (script.runInThisContext() as (...scope: unknown[]) => void)(bundle, require, __dirname);
  await bundle.exports.main();
  if (usesCache && (!cachedData || script.cachedDataRejected)) await writeCache(script, bundle.exports);
}

void launch();
