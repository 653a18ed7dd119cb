import { encodeUtf8 } from "./bytes.js";
import { Decoder, fieldErrorOf, type Fault } from "./decoder.js";
import { invalidFields, StatusError, tooLarge, type FieldError } from "./errors.js";

/** A path holds the keys of maps, so each fault could repeat most of the request. A long one ends the report. */
export function isLongPath(path: string): boolean {
  return encodeUtf8(path).length > 10_000;
}

export function faultsError(faults: Fault[]): StatusError {
  const fields: FieldError[] = [];
  for (const fault of faults) {
    const error = fieldErrorOf(fault);
    fields.push(error);
    if (isLongPath(error.field)) break;
  }
  return invalidFields(fields);
}

/** Keeps a small request from becoming a large value or a large answer. Most clients need not bundle it. */
export class BoundedDecoder extends Decoder {
  #size = 0;

  override grow(size: number): void {
    const { maxSize = Infinity } = this.settings;
    if ((this.#size += size) > maxSize)
      throw new StatusError("payload_too_large", tooLarge("the decoded request", maxSize));
  }

  override error(): StatusError {
    return faultsError(this.faults);
  }
}
