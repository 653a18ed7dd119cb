import { DeclaredError, statusOfCode, StatusError } from "./errors.js";

const titles: Record<number, string> = {
  400: "Bad Request",
  401: "Unauthorized",
  402: "Payment Required",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  410: "Gone",
  412: "Precondition Failed",
  413: "Request Entity Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Entity",
  429: "Too Many Requests",
  499: "Client Closed Request",
  500: "Internal Server Error",
  501: "Not Implemented",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

export function isForCaller(error: unknown): error is StatusError {
  return error instanceof StatusError && !error.remote;
}

/** What a server tells its caller about an error. The text of one that was not meant for the caller is not in it. */
export function problemOf(error: unknown): StatusError {
  if (!isForCaller(error)) return new StatusError("internal", "the server failed; its log has the cause");
  if (Number.isInteger(error.status) && error.status >= 400 && error.status <= 599) return error;
  return new StatusError(error.code, error.detail, { ...error, status: statusOfCode(error.code) });
}

export function writeProblem(problem: StatusError): string {
  const { status, code, detail, fields } = problem;
  const errors = fields.length ? fields.map(({ field, message }) => ({ field, message })) : undefined;
  const json = JSON.stringify({ title: titles[status] ?? "Error", status, code, detail: detail || undefined, errors });
  return problem instanceof DeclaredError ? `${json.slice(0, -1)},"data":${problem.dataAsJson()}}` : json;
}
