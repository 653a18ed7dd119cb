// The order service, which asks the catalogue for prices.
package main

import (
	"cmp"
	"context"
	"log"
	"net/http"
	"os"

	"orders/gen/api"
	"orders/gen/catalog"
)

type orders struct {
	catalog catalog.CatalogService
}

func (o orders) PlaceOrder(ctx context.Context, order *api.Order) (*api.Receipt, error) {
	product, err := o.catalog.GetProduct(ctx, &catalog.ProductRef{Sku: order.Sku})
	if err != nil {
		return nil, err
	}
	total := api.Money(product.Price)
	total.Cents *= order.Quantity
	return &api.Receipt{Total: total}, nil
}

func main() {
	service := orders{catalog.NewClient("http://127.0.0.1:" + cmp.Or(os.Getenv("CATALOG_PORT"), "8081"))}
	log.Fatal(http.ListenAndServe("127.0.0.1:"+cmp.Or(os.Getenv("ORDERS_PORT"), "8082"), api.NewHandler(service)))
}
