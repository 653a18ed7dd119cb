import { invalidFields, StatusError } from "../../../ts/runtime/errors.js";
import { failingFields } from "../../../ts/runtime/validation.js";
import type { Broker } from "./events-broker.js";
import { requireEventFunctions, writeCloudEvent, writeEventData, type EventDescriptor } from "./events-envelope.js";

export interface PublisherSettings {
  /** The CloudEvents source, a URI reference. By default, a slash and the service's name. */
  source?: string | undefined;
}

export interface PublishOptions {
  /** Replaces the random id, so that publishing again after an error is known for a repeat. */
  id?: string | undefined;
}

export function eventPublisher<T, Output>(
  broker: Broker,
  descriptor: EventDescriptor<T, Output>,
  { source, validators }: { source: string; validators?: object },
): (event: T, options?: PublishOptions) => Promise<void> {
  const { type } = descriptor;
  requireEventFunctions(descriptor.calls, validators);
  if (!/^[\w.~:/?#[\]@!$&'()*+,;=%-]{1,256}$/.test(source))
    throw new RangeError(`the source ${JSON.stringify(source)} is not a URI reference of 1 to 256 characters`);

  const write = (event: T): string => {
    try {
      // The encoder would write a zero in place of a missing field.
      const faults = failingFields(event, descriptor.decode);
      if (faults.length) throw invalidFields(faults);
      return writeEventData(descriptor, event, validators);
    } catch (thrown) {
      // If an rpc publishes, the fault is not its caller's.
      if (thrown instanceof StatusError) thrown.remote = true;
      throw thrown;
    }
  };
  return async (event, { id = crypto.randomUUID() } = {}) => {
    if (typeof id !== "string" || !/^[!#-[\]-~]{1,256}$/.test(id))
      throw new RangeError("an id is 1 to 256 visible ASCII characters, without quotes or backslashes");
    const message = writeCloudEvent({ id, source, type, time: new Date() }, write(event));
    // An id is unique only within its source, and a program may use one for events of several types.
    await broker.publish(type, `${type} ${source} ${id}`, message);
  };
}
