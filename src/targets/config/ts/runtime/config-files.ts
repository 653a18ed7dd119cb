import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { configLimits, Refusal, tooLarge } from "./config-faults.js";

/** How many milliseconds a file must stay the same before a refresh reads it. */
const quietTime = 100;
const absent = "absent";

const causes: Record<string, string> = { EACCES: "permission is denied", ELOOP: "its links form a loop" };

function codeOf(thrown: unknown): string {
  return (thrown as NodeJS.ErrnoException).code ?? "an unknown error";
}

/** A text that changes whenever the file does, or what a link points to. */
async function stampOf(path: string): Promise<string> {
  try {
    const found = await stat(path, { bigint: true });
    if (!found.isFile()) return found.isDirectory() ? "folder" : "special";
    return [found.dev, found.ino, found.size, found.mtimeNs, found.ctimeNs].join();
  } catch (thrown) {
    return ["ENOENT", "ENOTDIR"].includes(codeOf(thrown)) ? absent : codeOf(thrown);
  }
}

async function readWithinLimit(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: configLimits.bytes })) chunks.push(chunk as Buffer);
  } catch (thrown) {
    throw new Refusal(`cannot be read: ${causes[codeOf(thrown)] ?? codeOf(thrown)}`);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > configLimits.bytes) throw tooLarge();
  return bytes;
}

/** The files that one load has looked for. A refresh is given those of the last good load. */
export class ConfigFiles {
  readonly #stamps = new Map<string, string>();
  readonly #filled = new Set<string>();
  readonly #before: { stamps: ReadonlyMap<string, string>; filled: ReadonlySet<string> } | undefined;
  readonly #directory: string;

  constructor(before?: ConfigFiles) {
    this.#before = before && { stamps: before.#stamps, filled: before.#filled };
    this.#directory = before ? before.#directory : process.cwd();
  }

  async isFolder(name: string): Promise<boolean> {
    return (await stampOf(resolve(this.#directory, name))) === "folder";
  }

  /** Gives nothing if the file does not exist. */
  async read(name: string, mayVanish: boolean): Promise<Uint8Array | undefined> {
    const path = resolve(this.#directory, name);
    for (const deadline = Date.now() + configLimits.timeout; Date.now() < deadline;) {
      const stamp = await stampOf(path);
      if (this.#before && stamp !== (this.#before.stamps.get(path) ?? absent)) {
        await sleep(quietTime);
        if (stamp !== (await stampOf(path))) continue;
      }
      if (stamp === "folder" || stamp === "special") throw new Refusal("is not a regular file");
      const bytes = stamp === absent ? undefined : await readWithinLimit(path);
      if (bytes && stamp !== (await stampOf(path))) continue;

      if (bytes) this.noteContent(path, bytes);
      else if (!mayVanish && this.#before?.filled.has(path)) throw new Refusal("does not exist any more");
      this.#stamps.set(path, stamp);
      return bytes;
    }
    throw new Refusal("keeps changing");
  }

  /** Refuses a file or a URL that had content at the last load, and has none now. */
  noteContent(source: string, bytes: Uint8Array): void {
    // Spaces, NULs and byte-order marks are no content.
    if (bytes.some((byte) => byte > 32 && byte < 127)) this.#filled.add(source);
    else if (this.#before?.filled.has(source))
      throw new Refusal("has become empty; leave a comment or {} in it if that is meant");
  }

  async haveChanged(): Promise<boolean> {
    const changes = await Promise.all([...this.#stamps].map(async ([path, stamp]) => stamp !== (await stampOf(path))));
    return changes.includes(true);
  }
}
