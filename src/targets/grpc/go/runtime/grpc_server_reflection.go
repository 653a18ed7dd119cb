package runtime

import (
	"cmp"
	"log/slog"
	"sync"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/descriptorpb"
	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/timestamppb"
)

// Linking these registers the files that a descriptor may import.
var _ = []any{(*durationpb.Duration)(nil), (*structpb.Value)(nil), (*timestamppb.Timestamp)(nil)}

var descriptorLock sync.Mutex

// publishDescriptor puts the .proto where gRPC's reflection service looks, unless other code has its names there:
// the global registry panics at a clash. Calls do not depend on it.
func publishDescriptor(text string, logger *slog.Logger) protoreflect.FileDescriptor {
	var source descriptorpb.FileDescriptorProto
	if err := prototext.Unmarshal([]byte(text), &source); err != nil {
		panic(err)
	}
	file, err := protodesc.NewFile(&source, protoregistry.GlobalFiles)
	if err != nil {
		panic(err)
	}
	descriptorLock.Lock()
	defer descriptorLock.Unlock()
	// A registry of our own reports a clash as an error.
	var trial protoregistry.Files
	protoregistry.GlobalFiles.RangeFiles(func(other protoreflect.FileDescriptor) bool {
		_ = trial.RegisterFile(other)
		return true
	})
	if err = trial.RegisterFile(file); err == nil {
		err = protoregistry.GlobalFiles.RegisterFile(file)
	}
	service := file.Services().Get(0).FullName()
	if _, lacking := protoregistry.GlobalFiles.FindDescriptorByName(service); lacking != nil {
		cmp.Or(logger, slog.Default()).Warn("reflection cannot describe the service; give it another grpc_package", "service", service, "error", err)
	}
	return file
}
