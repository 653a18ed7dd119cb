// What a page does with both services.
import { createClient as createCatalog } from "./gen/catalog/client.js";
import { createClient as createOrders } from "./gen/orders/client.js";

export async function buy(sku: string, quantity: number, urls: { catalog: string; orders: string }): Promise<string> {
  const { title } = await createCatalog({ baseUrl: urls.catalog }).getProduct({ sku });
  const { total } = await createOrders({ baseUrl: urls.orders }).placeOrder({ sku, quantity });
  return `${quantity} × ${title}: ${(total.cents / 100).toFixed(2)} ${total.currency}`;
}
