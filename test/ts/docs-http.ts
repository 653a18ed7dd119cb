// The examples of docs/http.md.
import { createClient } from "./shop/client.js";
import { SoldOutError, StatusError } from "./shop/index.js";
import { createListener } from "./shop/node.js";
import type { Context, ShopService } from "./shop/server.js";

function signIn(token: string, ctx: Context) {
  if (token !== "letmein") throw new StatusError("unauthenticated");
  ctx.locals["user"] = "guest";
}

const Address = {
  decode(params: URLSearchParams) {
    const host = params.get("RemoteAddr")?.replace(/:\d+$/, "") ?? "";
    return host === "10.0.0.1" ? (params.get("X-Forwarded-For")?.split(",").at(-1)?.trim() ?? "") : host;
  },
  encode: () => ({}),
};

const service: ShopService = {
  buy({ sku }) {
    throw new SoldOutError({ sku });
  },
  resize: ({ image }) => new File([image], `small-${image.name}`, { type: "image/png" }),
  whoAmI: ({ address }) => address,
  async *sales({ last }) {
    yield { id: last + 1 };
  },
};

const listener = createListener(service, { params: { __user: signIn }, codecs: { Address } });
export { listener };

export async function call(baseUrl: string) {
  const printed: unknown[] = [];
  const console = { log: (...values: unknown[]) => printed.push(values.join(" ")) };
  const client = createClient({ baseUrl, params: { __user: "letmein" }, codecs: { Address }, retries: 3 });
  try {
    await client.buy({ sku: "a", card: "" });
  } catch (error) {
    if (error instanceof SoldOutError) console.log(error.data.sku, "is sold out");
  }
  const small = await client.resize({ sku: "a", image: new File(["pixels"], "a.png") });
  console.log(small.name, await small.text(), await client.whoAmI({ address: "" }));
  return printed;
}
