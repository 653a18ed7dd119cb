import type { Span } from "../common/source-file.js";
import type { Field, Oneof, Struct } from "./declarations.js";
import type { CustomFunction } from "./rules.js";
import type { Rpc } from "./service.js";

/** The rpcs that are marked `grpc`. */
export interface GrpcService {
  /** The protobuf package, such as `shop.v1`. */
  packageName: string;
  /** Its name in that package, such as `ShopService`. */
  name: string;
  /** The `service` block or, without one, the first method. The lock file lies beside it. */
  span: Span;
  methods: Rpc[];
  /** The custom functions without which no request of these can be validated. */
  requestFunctions: CustomFunction[];
  /** The fields that JSON hides and only a request carries. A server never sends them. */
  requestOnly: Set<Field>;
}

/** The server fills it with the caller's address. */
export function isPeerField({ bindings }: Field): boolean {
  return bindings.some(({ source }) => source === "request");
}

/** A field that JSON hides is in a message only if it has another place in a request or a response. */
export function messageFieldsOf({ requestOnly }: GrpcService, { fields }: Struct | Oneof): Field[] {
  return fields.filter(
    (field) => !isPeerField(field) && (!field.hidden || !!field.responseHeader || requestOnly.has(field)),
  );
}

/** Whether null means something else than absence, so that a message needs a flag to say it. */
export function hasNullFlag({ type, tristate, default: value }: Field): boolean {
  return type.kind === "optional" && (!!tristate || !!value);
}
