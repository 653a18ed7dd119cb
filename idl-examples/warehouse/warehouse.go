package main

import (
	"context"
	"sync"
	"time"

	"warehouse/gen/api"
)

const shelfSize = 3

// warehouse is the business logic. It does not know how it is reached.
type warehouse struct {
	events  api.Publisher
	mutex   sync.Mutex
	counts  map[string]int64
	ordered []string
}

func (w *warehouse) GetStock(_ context.Context, ref *api.StockRef) (*api.Stock, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	count, isKnown := w.counts[ref.Sku]
	if !isKnown {
		return nil, api.ErrNotFound.Withf("there is no product %s", ref.Sku)
	}
	return &api.Stock{Sku: ref.Sku, Count: count}, nil
}

func (w *warehouse) Withdraw(ctx context.Context, withdrawal *api.Withdrawal) (*api.Stock, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	stock := &api.Stock{Sku: withdrawal.Sku, Count: w.counts[withdrawal.Sku] - withdrawal.Count}
	if stock.Count < 0 {
		return nil, api.ErrFailedPrecondition.Withf("there is not that much of %s", stock.Sku)
	}
	if stock.Count == 0 {
		if err := w.events.PublishSoldOut(ctx, stock); err != nil {
			return nil, err
		}
	}
	w.counts[stock.Sku] = stock.Count
	return stock, nil
}

func (w *warehouse) OnSoldOut(_ context.Context, stock *api.Stock) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.ordered = append(w.ordered, stock.Sku)
	return nil
}

func (w *warehouse) Restock(context.Context, time.Time) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, sku := range w.ordered {
		w.counts[sku] = shelfSize
	}
	w.ordered = nil
	return nil
}
