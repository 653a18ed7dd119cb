import type { Span } from "../../common/source-file.js";
import { error, warning, type Wording } from "./entry.js";

export interface Change {
  /** What differs between the versions. */
  change: string;
  /** What then happens to a client, and where. */
  effect: string;
  old?: Span;
  /** In place of the code's usual hint. */
  hint?: string;
}

const advise =
  (usual: string) =>
  ({ change, effect, old, hint = usual }: Change): Wording => ({ message: `${change}: ${effect}`, related: old, hint });

/** What `breaking` finds between two versions. */
export const breakingEntries = {
  "breaking-route": error(advise("keep the old route too; an rpc may have several")),
  "breaking-wire-name": error(advise("keep the old name and place on the wire; the name in code may differ from it")),
  "breaking-type": error(advise("keep the old type, and add a field for the new one")),
  "breaking-presence": error(advise("a request may only ask for less, and a response only promise more")),
  "breaking-default": error(advise("keep the old default")),
  "breaking-member": error(advise("keep the member as it was, and mark it `deprecated`")),
  "breaking-rule": error(advise("keep the old rule, or ask for more only in a new field")),
  "breaking-body": error(advise("keep this rpc as it was, and add another")),
  "breaking-status": error(advise("keep the old status; generated clients do not depend on it, but others may")),
  "breaking-auth": error(advise("accept calls with the old credentials, or none, until every client sends the new")),
  "breaking-limit": error(advise("keep the old limit")),
  "breaking-job": error(advise("keep the job until its clients are gone")),
  "breaking-setting": error(advise("give a new setting a default, and keep taking what the old version took")),
  "changed-setting": warning(advise("look at what deployments set")),
  "dropped-field": warning(advise("make sure that no client counts on it")),
  "new-to-clients": warning(advise("make sure that clients have a case for what they do not know")),
  "loosened-rule": warning(advise("make sure that no client counts on the old rule")),
  "source-only": warning(advise("code that uses the old name must change when it is generated again")),
};

export type BreakingCode = keyof typeof breakingEntries;
