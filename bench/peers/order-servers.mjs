// Serves the order workload with the contender that the argument names, and prints the port.
import { readFileSync } from "node:fs";
import { createServer } from "node:http";

const echo = { place: (order) => order };

const servers = {
  async createListener() {
    const { createListener } = await import("./work/order/node.js");
    return createServer(createListener(echo));
  },

  async Fastify() {
    const [{ default: Fastify }, { parse }] = await Promise.all([import("fastify"), import("yaml")]);
    const document = readFileSync(new URL("../order/openapi.yaml", import.meta.url), "utf8");
    const { schemas } = parse(document.replaceAll("#/components/schemas/", "")).components;
    const app = Fastify();
    for (const [$id, schema] of Object.entries(schemas)) app.addSchema({ $id, ...schema });
    const schema = { body: { $ref: "Order" }, response: { 200: { $ref: "Order" } } };
    app.post("/orders", { schema }, (request, reply) => void reply.send(request.body));
    await app.ready();
    return app.server;
  },

  "node:http"() {
    return createServer((request, response) => {
      const chunks = [];
      request.on("data", (chunk) => chunks.push(chunk));
      request.on("end", () => {
        const body = JSON.stringify(JSON.parse(Buffer.concat(chunks).toString()));
        response.setHeader("content-type", "application/json").end(body);
      });
    });
  },

  async createHandler() {
    const { createAdaptorServer } = await import("@hono/node-server");
    const { createHandler } = await import("./work/order/server.js");
    return createAdaptorServer({ fetch: createHandler(echo) });
  },

  async "Hono with Zod"() {
    const [{ createAdaptorServer }, { zValidator }, { Hono }, { z }] = await Promise.all(
      ["@hono/node-server", "@hono/zod-validator", "hono", "zod"].map((name) => import(name)),
    );
    const customer = z.object({
      name: z.string().min(1).max(64),
      city: z.string().default(""),
      age: z.int().min(18).max(150).optional(),
      vip: z.boolean().default(false),
    });
    const line = z.object({
      sku: z.string().min(1).max(32),
      title: z.string().default(""),
      quantity: z.int().min(1).max(1000),
      price: z.number().min(0).default(0),
      tags: z.array(z.string()).max(10).default([]),
    });
    const order = z.object({
      id: z.int(),
      status: z.enum(["OPEN", "PAID", "SENT"]).default("OPEN"),
      customer,
      lines: z.array(line).min(1),
      note: z.string().max(500).optional(),
    });
    return createAdaptorServer(
      new Hono().post("/orders", zValidator("json", order), (c) => c.json(c.req.valid("json"))),
    );
  },
};

const server = await servers[process.argv[2]]();
server.listen(0, "127.0.0.1", () => process.stdout.write(`${server.address().port}`));
