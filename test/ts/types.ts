// What the type checker must accept and refuse. It is never run.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { createClient } from "./gen/client.js";
import { Mood, NoteSchema, validateNote, type Note, type NoteInput } from "./gen/index.js";
import { createHandler, type NotesService } from "./gen/server.js";
import type { Shape } from "./matrix/index.js";

declare const service: NotesService;
const client = createClient({ baseUrl: "/api", fetch });

export const schema: StandardSchemaV1<NoteInput, Note> = NoteSchema;
export const calm: 1 = Mood.CALM;
export const narrowed = (shape: Shape): number => (shape.field_type === "point" ? shape.point.x : 0);
export const decoded = async (): Promise<"CALM" | "BUSY"> => (await client.addNote({ id: "", text: "" })).mood;

// @ts-expect-error a field without a default cannot be left out
void client.addNote({ id: "" });
// @ts-expect-error the field holds a member's name
void client.addNote({ id: "", text: "", mood: Mood.CALM });
// @ts-expect-error the rule's function is demanded
createHandler(service);
// @ts-expect-error with its types
createHandler(service, { validators: { Polite: (text: number) => text > 0 } });
// @ts-expect-error and by a validator too
validateNote({});
// @ts-expect-error only the tagged member is there
export const unnarrowed = (shape: Shape) => shape.point;
