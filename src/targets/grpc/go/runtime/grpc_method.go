package runtime

import (
	"net/http"
	"slices"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/types/known/emptypb"
)

// grpcMethod describes an rpc to gRPC's servers and clients alike.
type grpcMethod struct {
	op *operation
	// path is "/package.Service/Method".
	path string
	// value codes a response that is no struct.
	value func(m protoMessage, response *any)
}

// operation is the rpc without what its routes say, as every field travels in the message.
func (method *grpcMethod) operation() *operation {
	op := *method.op
	op.method, op.path, op.params, op.status = http.MethodPost, method.path, nil, http.StatusOK
	op.transport = slices.Clone(op.transport)
	for i := range op.transport {
		if op.transport[i].source != inRemoteAddr {
			op.transport[i].source = inHeader
		}
	}
	return &op
}

func protoResponse[T any](fields func(protoMessage, *T)) func(protoMessage, *any) {
	return func(m protoMessage, response *any) {
		value := typed[T](*response)
		fields(m, &value)
		*response = value
	}
}

func (method *grpcMethod) codeResponse(m protoMessage, response *any) {
	switch none := method.op.response; {
	case method.value != nil:
		method.value(m, response)
	case none == nil:
	case m.reading:
		*response = none.another()
		protoFields(m, *response)
	case orNone(*response, none) == any(none):
		m.report.fail("is nil: the handler gave neither a response nor an error")
	default:
		protoFields(m, *response)
	}
}

// A grpcFrame carries a message's bytes as its unknown fields, which the standard codec leaves as they are.
// So a server or a connection needs no codec of ours, and can be shared.
type grpcFrame = emptypb.Empty

func newGRPCFrame(data []byte) *grpcFrame {
	carrier := &grpcFrame{}
	carrier.ProtoReflect().SetUnknown(data)
	return carrier
}

var grpcErrors = map[codes.Code]*StatusError{
	codes.Canceled:           ErrCanceled,
	codes.Unknown:            ErrUnknown,
	codes.InvalidArgument:    ErrInvalidArgument,
	codes.DeadlineExceeded:   ErrDeadlineExceeded,
	codes.NotFound:           ErrNotFound,
	codes.AlreadyExists:      ErrAlreadyExists,
	codes.PermissionDenied:   ErrPermissionDenied,
	codes.ResourceExhausted:  ErrResourceExhausted,
	codes.FailedPrecondition: ErrFailedPrecondition,
	codes.Aborted:            ErrAborted,
	codes.OutOfRange:         ErrOutOfRange,
	codes.Unimplemented:      ErrUnimplemented,
	codes.Internal:           ErrInternal,
	codes.Unavailable:        ErrUnavailable,
	codes.DataLoss:           ErrDataLoss,
	codes.Unauthenticated:    ErrUnauthenticated,
}

// grpcStatusKey holds the HTTP status in the metadata of an ErrorInfo.
const grpcStatusKey = "httpStatus"

func headerOfMetadata(all ...metadata.MD) http.Header {
	header := http.Header{}
	for name, values := range metadata.Join(all...) {
		if !strings.HasPrefix(name, ":") && !strings.HasPrefix(name, "grpc-") {
			header[http.CanonicalHeaderKey(name)] = values
		}
	}
	return header
}

// metadataOfHeader leaves out the headers that describe HTTP's own body or connection.
func metadataOfHeader(header http.Header) metadata.MD {
	md := metadata.MD{}
	for name, values := range header {
		switch strings.ToLower(name) {
		case "connection", "content-encoding", "content-length", "content-type", "keep-alive", "transfer-encoding", "upgrade":
		default:
			md.Append(name, values...)
		}
	}
	return md
}
