import { mergeDiagnostics, type Diagnostic } from "../../diagnostics/reporter.js";
import type { Model } from "../../model/service.js";
import { compareConfigs } from "./configs.js";
import { compareCrons } from "./crons.js";
import { compareEvents } from "./events.js";
import { Findings } from "./findings.js";
import { requests, responses } from "./flow.js";
import { Readings } from "./reading.js";
import { compareRequests, limitFindings } from "./requests.js";
import { compareErrors, compareResponses } from "./responses.js";
import { matchRoutes } from "./routes.js";

/** What can go wrong between a client of the old model and a server of the new one. It does no IO. */
export function compareModels(oldModel: Model, newModel: Model, findings = new Findings()): Diagnostic[] {
  const names = new Set(newModel.declarations.map(({ name }) => name));
  const survives = (name: string): boolean => names.has(name);
  const [was, is] = [oldModel.service.jsonInText, newModel.service.jsonInText];
  const inward = new Readings(requests, { survives, jsonInText: { writer: was, reader: is } });
  const outward = new Readings(responses, { survives, jsonInText: { writer: is, reader: was } });

  for (const { old, now, isRemote } of matchRoutes(oldModel, newModel, findings)) {
    const { name } = now.operation;
    if (!isRemote) compareRequests(inward.start({ part: "request", name }), old, now);
    compareResponses(outward.start({ part: "response", name }), old.operation, now.operation);
    compareErrors(outward.start({ part: "errors", name }), old.operation, now.operation);
    for (const finding of limitFindings(old.operation, now.operation)) findings.add(finding);
  }
  compareConfigs(oldModel, newModel, findings);
  inward.finish(findings);
  outward.finish(findings);
  const lostEvents = compareEvents(oldModel, newModel, findings);
  return mergeDiagnostics([...findings.diagnostics, ...lostEvents, ...compareCrons(oldModel.crons, newModel.crons)]);
}
