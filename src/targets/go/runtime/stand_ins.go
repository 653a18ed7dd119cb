package runtime

// This file is not copied into the output. It declares what generated code does there.

// implementation is the service's interface.
type implementation = any
