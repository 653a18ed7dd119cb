export * from "./matrix/client.js";
export * from "./matrix/index.js";
export * from "./matrix/node.js";
export * from "./matrix/server.js";
export { createHandler as createNotesHandler } from "./gen/server.js";
export { NoteSchema } from "./gen/index.js";
