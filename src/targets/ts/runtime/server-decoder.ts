import {
  Decoder,
  fieldErrorOf,
  isRecord,
  type DecodeSettings,
  type Fault,
  type FormKeys,
  type Key,
  type Wanted,
} from "./decoder.js";
import { invalidFields, type StatusError } from "./errors.js";
import { exactNumber } from "./json-exact.js";
import { own, put } from "./json.js";
import { isDecimal, mustBeMember } from "./readers.js";
import { addPair, cutStep, groupByField, isFilled, Text, textOf, type TextPair } from "./server-text.js";

/** Binds the request's property `field`. */
export interface Param {
  field: string;
  source: "path" | "query" | "header" | "cookie";
  name: string;
}

/** What a request holds besides JSON. */
export interface RequestText {
  params: readonly Param[];
  /** The pairs of each parameter, in the same order. */
  bound: TextPair[][];
  /** A form, and then the query, which wins. */
  plain: TextPair[][];
}

/** A bound field goes by its parameter's name. */
export function invalidRequest(faults: Fault[], params: readonly Param[]): StatusError {
  return invalidFields(
    faults.map(({ path, message }) => {
      const [first, ...rest] = path.filter((key) => key !== undefined);
      return fieldErrorOf({ path: [params.find(({ field }) => field === first)?.name ?? first, ...rest], message });
    }),
  );
}

/** Feeds generated decoders from the text of forms and parameters as well as from JSON. */
export class RequestDecoder extends Decoder {
  readonly #request: RequestText;
  /** For each value that is being read from text: its depth, and the counts at its start. */
  readonly #marks: { depth: number; filled: number; faults: number }[] = [];
  /** How many pieces of text have given a value. */
  #filled = 0;

  constructor(settings: DecodeSettings, request: RequestText) {
    super(settings);
    this.#request = request;
  }

  override error(): StatusError {
    return invalidRequest(this.faults, this.#request.params);
  }

  override unlessJson(value: unknown): unknown {
    return value instanceof Text ? value : undefined;
  }

  override missingIfBound(key: string): undefined {
    return this.path.length === 1 && this.#request.params.some(({ field }) => field === key)
      ? this.missing(key)
      : undefined;
  }

  override has(value: unknown): boolean {
    return value instanceof Text ? value.pairs.some(isFilled) : super.has(value);
  }

  override get inText(): boolean {
    return this.#marks.at(-1)?.depth === this.path.length;
  }

  override enter<Name extends string>(
    value: unknown,
    key: Key,
    formKeys: FormKeys<Name>,
  ): { [N in Name]?: unknown } | undefined {
    if (!(value instanceof Text))
      return super.enter(this.path.length ? value : this.#withText(value, formKeys), key, formKeys);
    const pairs = this.#steps(value, key, "must be given field by field, as in name.field=value").map(
      ({ pair, name, rest }) => ({
        ...pair,
        key: pair.key.startsWith(".") ? pair.key.slice(1) : name + rest,
      }),
    );
    this.descend(key, value);
    return groupByField(pairs, formKeys) as { [N in Name]?: unknown };
  }

  override descend(key: Key, value?: unknown): void {
    super.descend(key);
    if (value instanceof Text)
      this.#marks.push({ depth: this.path.length, filled: this.#filled, faults: this.faults.length });
  }

  /** A value whose text gave nothing is absent itself, and lacks nothing. */
  override leave<T>(result: T): T | undefined {
    const mark = this.#marks.length && this.inText ? this.#marks.pop() : undefined;
    this.path.pop();
    if (mark?.filled !== this.#filled) return result;
    this.faults.length = mark.faults;
    return undefined;
  }

  override coerce(value: unknown, wanted: Wanted, key: Key): unknown {
    if (!(value instanceof Text)) return value ?? undefined;
    if (wanted === "list") return this.#elements(value, key);
    if (wanted === "map") {
      const entries: Record<string, Text> = {};
      for (const { pair, name, rest } of this.#steps(value, key, "must be given key by key, as in name[key]=value")) {
        addPair(entries, name, { ...pair, key: rest });
      }
      return entries;
    }
    const [pair, second] = wanted === "string" ? value.pairs : value.pairs.filter(isFilled);
    if (!pair) return this.coerce(value.fallback, wanted, key);
    if (pair.key) this.reject(key, "must be a single value");
    if (second) this.reject(key, "must be given only once");
    this.#filled++;
    if (wanted === "bytes" && typeof pair.value !== "string") return new Uint8Array(pair.value);
    const text = textOf(pair) ?? this.reject(key, "must be UTF-8");
    if (wanted === "bool") return /^(?:true|1|on)$/i.test(text) || (!/^(?:false|0|off)$/i.test(text) && text);
    const read = (wanted === "number" || typeof wanted === "object") && isDecimal(text) ? exactNumber(text) : text;
    if (typeof wanted === "string" || (wanted.as === "name") === (read === text)) return read;
    // Text may give an enum by its name or by its number, whichever the field holds.
    const { members } = wanted;
    const other = read === text ? own(members, text) : Object.keys(members).find((name) => members[name] === read);
    return other ?? this.reject(key, mustBeMember(members));
  }

  /** The request's JSON, with what arrives as text in place of its own fields. */
  #withText(json: unknown, formKeys: FormKeys): unknown {
    const { params, bound, plain } = this.#request;
    if (!isRecord(json) || (!params.length && !plain.length)) return json;
    const request = { ...json };
    for (const [field, text] of plain.flatMap((pairs) => Object.entries(groupByField(pairs, formKeys)))) {
      text.fallback = own(request, field);
      put(request, field, text);
    }
    params.forEach(({ field }, index) =>
      put(request, field, bound[index]?.length ? new Text(bound[index]) : undefined),
    );
    return request;
  }

  #steps({ pairs }: Text, key: Key, otherwise: string): { pair: TextPair; name: string; rest: string }[] {
    return pairs.flatMap((pair) => {
      const step = cutStep(pair.key);
      return step ? [{ pair, name: step[0], rest: step[1] }] : isFilled(pair) ? this.reject(key, otherwise) : [];
    });
  }

  /** A repeated key, or indexes. */
  #elements({ pairs }: Text, key: Key): Text[] {
    const gap = "must have indexes that run from 0 without gaps, or none";
    const repeated: Text[] = [];
    const indexed = new Map<number, Text>();
    for (const pair of pairs) {
      if (pair.key && pair.key !== "[]") {
        const [name = "", rest = ""] = cutStep(pair.key) ?? [];
        const index = /^\d+$/.test(name) ? Number(name) : this.reject(key, gap);
        if (!indexed.has(index)) indexed.set(index, new Text([]));
        indexed.get(index)!.pairs.push({ ...pair, key: rest });
      } else if (pair.isHeader && typeof pair.value === "string") {
        // HTTP says that an empty item of a list does not count.
        for (const [value] of pair.value.matchAll(/[^, \t](?:[^,]*[^, \t])?/g))
          repeated.push(new Text([{ key: "", value }]));
      } else repeated.push(new Text([{ ...pair, key: "" }]));
    }
    if (repeated.length && indexed.size) this.reject(key, gap);
    return indexed.size
      ? Array.from({ length: indexed.size }, (_, index) => indexed.get(index) ?? this.reject(key, gap))
      : repeated;
  }
}
