package runtime

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	grpcstatus "google.golang.org/grpc/status"
)

// failure turns a status into the error that the same call gives over HTTP. It wraps the status.
func (call grpcCall) failure(ctx context.Context, err error) error {
	received := grpcstatus.Convert(err)
	kind := cmp.Or(grpcErrors[received.Code()], ErrUnknown)
	failure := &StatusError{Status: kind.Status, Code: kind.Code, Detail: received.Message(), Header: call.ResponseHeader, cause: err, remote: true}
	// The server may notice the deadline before the context does.
	if deadline, ok := ctx.Deadline(); ok && received.Code() == codes.DeadlineExceeded && !time.Now().Before(deadline) {
		failure.cause = errors.Join(err, context.DeadlineExceeded)
	} else if ctx.Err() != nil && received.Code() == codes.Canceled {
		failure.cause = errors.Join(err, ctx.Err())
	}
	for _, detail := range received.Details() {
		switch detail := detail.(type) {
		case *errdetails.BadRequest:
			for _, fault := range detail.FieldViolations {
				failure.Fields = append(failure.Fields, FieldError{fault.Field, fault.Description})
			}
		case *errdetails.ErrorInfo:
			if status, err := strconv.Atoi(detail.Metadata[grpcStatusKey]); err == nil && strings.HasPrefix(call.op.path, "/"+detail.Domain+"/") {
				failure.Code, failure.Status = detail.Reason, status
			}
		}
	}
	declared := call.newError(failure.Code)
	named, isDeclared := declared.(interface{ protoName() string })
	for _, detail := range received.Proto().GetDetails() {
		if isDeclared && strings.HasSuffix(detail.TypeUrl, "/"+named.protoName()) &&
			unmarshalProto(detail.Value, call.decoding, func(m protoMessage) { protoFields(m, declared) }) == nil {
			failure.cause = errors.Join(declared, err)
		}
	}
	return failure
}
