// The catalogue, in TypeScript.
import { createServer } from "node:http";
import { StatusError, type Product } from "./gen/index.js";
import { createListener } from "./gen/node.js";

const products: Product[] = [{ sku: "TEA-1", title: "Sencha", price: { cents: 450, currency: "EUR" } }];

const listener = createListener({
  async getProduct({ sku }) {
    const product = products.find((each) => each.sku === sku);
    if (!product) throw new StatusError("not_found", `there is no product ${sku}`);
    return product;
  },
});

createServer(listener).listen(Number(process.env["CATALOG_PORT"] ?? 8081), "127.0.0.1");
