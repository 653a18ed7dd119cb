import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join, posix } from "node:path";
import { originOf, type GeneratedFile, type Origin } from "../emit/generated-file.js";
import { attempt, ProjectFailure } from "./failure.js";

/** What it takes to bring a folder up to date. */
export interface OutputPlan {
  folder: string;
  write: GeneratedFile[];
  remove: string[];
  unchanged: string[];
  /** Generated files of a part that this run does not generate, if it changes what lies beside them. */
  untouched: string[];
  /** It is no output, but a lock beside the IDL. */
  isLock?: boolean;
}

/** The `.proto` that a folder's Go was last generated with. It lies in folders that are named after its package. */
export function protoPathIn(folder: string): string | undefined {
  const path = join(folder, "grpc.gen.go");
  return /^\/\/ The messages are those of (\w[\w/]*\.proto)\./m.exec(textAt(path) ?? "")?.[1];
}

/** Compares the files with the folder. `isOwned` tells which earlier generated files this run replaces. */
export function planOutput(folder: string, files: GeneratedFile[], isOwned: (origin: Origin) => boolean): OutputPlan {
  const plan: OutputPlan = { folder, write: [], remove: [], unchanged: [], untouched: [] };
  const read = (name: string): string | undefined => textAt(join(folder, name));
  const subfolders = new Set(files.flatMap(({ path }) => (path.includes("/") ? [posix.dirname(path)] : [])));
  // These may have no file left to name them.
  if (subfolders.has("runtime")) subfolders.add("models");
  if (files.some(({ path }) => path.endsWith(".go"))) subfolders.add("natsbroker").add("natslock");
  const earlierProto = protoPathIn(folder);
  if (earlierProto) subfolders.add(posix.dirname(earlierProto));
  const present = [".", ...subfolders].flatMap((name) => {
    const path = join(folder, name);
    return existsSync(path) && (name === "." || statSync(path).isDirectory())
      ? attempt(`write to ${path}`, () => readdirSync(path)).map((entry) => posix.join(name, entry))
      : [];
  });

  let replacesAny = false;
  for (const file of files) {
    const path = join(folder, file.path);
    const old = read(file.path);
    // Git may have turned the line ends into CRLF.
    if (old === file.content || old?.replaceAll("\r\n", "\n") === file.content) plan.unchanged.push(file.path);
    else if (old === undefined || originOf(old)) {
      plan.write.push(file);
      replacesAny ||= old !== undefined;
    } else
      throw new ProjectFailure(
        `${path} has no generated header, so it is not overwritten; move it, or choose another --output`,
      );
  }

  const wanted = new Set(files.map((file) => file.path));
  const extensions = new Set(files.map((file) => extname(file.path)));
  if (earlierProto) extensions.add(".proto");
  // A document may have been written in its other format.
  if (extensions.has(".yaml") || extensions.has(".json")) extensions.add(".yaml").add(".json");
  for (const name of present.sort()) {
    const isAboutConfig = /\.(sample\.yaml|schema\.json|config\.md)$/.test(name);
    const origin = !wanted.has(name) && (isAboutConfig || extensions.has(extname(name))) && originOf(read(name) ?? "");
    // A copy of the sample is the user's, though it may still have the header.
    if (origin && origin !== "original" && origin.part === "config" && !isAboutConfig) continue;
    if (origin && (origin === "original" || isOwned(origin))) plan.remove.push(name);
    else if (origin && /^(server|client|grpc)/.test(origin.part)) plan.untouched.push(name);
  }
  return replacesAny || plan.remove.length ? plan : { ...plan, untouched: [] };
}

/** Nothing if the path is free, and empty if it holds no file. Another run may remove the file at any moment. */
function textAt(path: string): string | undefined {
  return attempt(`read ${path}`, () => {
    try {
      return statSync(path).isFile() ? readFileSync(path, "utf8") : "";
    } catch (error) {
      if (["ENOENT", "ENOTDIR"].includes((error as NodeJS.ErrnoException).code!)) return undefined;
      throw error;
    }
  });
}
