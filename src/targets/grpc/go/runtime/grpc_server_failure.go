package runtime

import (
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	grpcstatus "google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/anypb"
)

// A status travels in trailers, and a client may drop a whole connection over large ones.
const (
	maxTrailerText    = 1024
	maxViolationsSize = 16 << 10
)

func trailerText(text string) string {
	if len(text) > maxTrailerText {
		text = strings.ToValidUTF8(text[:maxTrailerText], "") + "..."
	}
	return strings.ToValidUTF8(text, "\ufffd")
}

// grpcDeclaredError is a declared error, with the full name of its message.
type grpcDeclaredError interface {
	protoFielded
	protoName() string
}

// protectGRPC also stops http.ErrAbortHandler, which protect leaves to net/http and which would end the process here.
func protectGRPC(run func() error) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &panicError{value, debug.Stack()}
		}
	}()
	return run()
}

// failure logs an error if it is kept from the caller, and turns it into a status with details.
func (e *grpcEndpoint) failure(x *exchange, err error) error {
	problem := ProblemOf(err)
	var declared *anypb.Any
	if data, ok := problem.data.(grpcDeclaredError); ok {
		declared = &anypb.Any{TypeUrl: "type.googleapis.com/" + data.protoName()}
		err := protectGRPC(func() (err error) {
			declared.Value, err = marshalProto(true, data.proto)
			return err
		})
		if err != nil {
			return e.failure(x, err)
		}
	}
	e.server.log(x.request, x.route, err)
	if len(problem.Header) > 0 {
		_ = grpc.SetTrailer(x, metadataOfHeader(problem.Header))
	}

	code, message := grpcCodeOf(problem), problem.Detail
	var details []protoadapt.MessageV1
	if usual := grpcErrors[code]; usual.Code != problem.Code || usual.Status != problem.Status {
		details = append(details, &errdetails.ErrorInfo{
			Reason: trailerText(problem.Code), Domain: e.service, Metadata: map[string]string{grpcStatusKey: strconv.Itoa(problem.Status)},
		})
	}
	if len(problem.Fields) > 0 {
		invalid, size := &errdetails.BadRequest{}, 0
		for _, fault := range problem.Fields {
			if size += len(trailerText(fault.Field)) + len(trailerText(fault.Message)); size > maxViolationsSize {
				break
			}
			invalid.FieldViolations = append(invalid.FieldViolations, &errdetails.BadRequest_FieldViolation{Field: trailerText(fault.Field), Description: trailerText(fault.Message)})
		}
		details = append(details, invalid)
	}
	if message == "" && declared != nil {
		message = problem.Code
	}
	result, err := grpcstatus.New(code, trailerText(message)).WithDetails(details...)
	if err != nil {
		return e.failure(x, err)
	}
	whole := result.Proto()
	if declared != nil {
		whole.Details = append(whole.Details, declared)
	}
	return grpcstatus.ErrorProto(whole)
}

// grpcCodeOf goes by the error's code or, if gRPC has none of that name, by its HTTP status.
func grpcCodeOf(problem *StatusError) codes.Code {
	for _, name := range []string{problem.Code, codeOfStatus(problem.Status)} {
		for code, known := range grpcErrors {
			if known.Code == name && (code != codes.Unknown || name == problem.Code) {
				return code
			}
		}
	}
	switch problem.Status {
	case http.StatusRequestEntityTooLarge:
		return codes.ResourceExhausted
	case http.StatusMethodNotAllowed:
		return codes.Unimplemented
	case http.StatusUnsupportedMediaType, http.StatusUnprocessableEntity:
		return codes.InvalidArgument
	case http.StatusGone:
		return codes.NotFound
	}
	if problem.Status < http.StatusInternalServerError {
		return codes.FailedPrecondition
	}
	return codes.Unknown
}
