// Serves the stream with the contender that the argument names, and prints the port.
import { once } from "node:events";
import { createServer } from "node:http";
import { createListener } from "./work/ticks/node.js";

const listeners = {
  generated: createListener({
    async *watch({ count }) {
      for (let n = 0; n < count; n++) yield { n, label: "tick" };
    },
  }),

  async byHand(request, response) {
    const count = Number(new URL(request.url, "http://localhost").searchParams.get("count"));
    response.writeHead(200, { "content-type": "text/event-stream" });
    for (let n = 0; n < count; n++) {
      if (!response.write(`data: ${JSON.stringify({ n, label: "tick" })}\n\n`)) await once(response, "drain");
    }
    response.end();
  },
};

const server = createServer(listeners[process.argv[2]]);
server.listen(0, "127.0.0.1", () => process.stdout.write(`${server.address().port}`));
