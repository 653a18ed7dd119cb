package observability

import (
	"cmp"
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	bookshelf "samples/bookshelf/go"
)

// ClientSpans makes a span for each call, and sends its identity in the traceparent header.
func ClientSpans(tracer trace.Tracer) bookshelf.Interceptor {
	return func(ctx context.Context, call *bookshelf.Call, next func(context.Context) error) error {
		ctx, span := tracer.Start(ctx, call.Name, trace.WithSpanKind(trace.SpanKindClient))
		defer span.End()
		propagation.TraceContext{}.Inject(ctx, propagation.HeaderCarrier(call.RequestHeader))
		err := next(ctx)
		if err != nil {
			span.SetStatus(codes.Error, err.Error())
		}
		return err
	}
}

// ServerSpans makes a span for each request, below the caller's. The handler's context has it.
func ServerSpans(tracer trace.Tracer) bookshelf.Interceptor {
	return func(ctx context.Context, call *bookshelf.Call, next func(context.Context) error) error {
		ctx = propagation.TraceContext{}.Extract(ctx, propagation.HeaderCarrier(call.RequestHeader))
		ctx, span := tracer.Start(ctx, cmp.Or(call.Name, "HTTP"), trace.WithSpanKind(trace.SpanKindServer))
		defer span.End()
		err := next(ctx)
		span.SetAttributes(attribute.String("http.route", call.Route), attribute.Int("http.response.status_code", call.Status))
		if err != nil && call.Status >= 500 {
			span.SetStatus(codes.Error, err.Error())
		}
		return err
	}
}
