import type { LaterService } from "./gen/server.js";

export const service: LaterService = {
  find: (req) => req,
  submit: (req) => req,
  save: (req) => req,
  async *watch(req) {
    yield req;
  },
};
