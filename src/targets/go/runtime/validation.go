package runtime

import (
	"slices"
	"strconv"
	"strings"
	"sync"
)

// validation collects the fields whose rules fail.
type validation struct {
	path      []pathStep
	faults    []FieldError
	maxFaults int
	// params rename the request's bound fields in paths.
	params params
	// faulted says that the rule at hand overflowed or divided by zero.
	faulted bool
	cyclic  bool
}

type pathStep struct {
	kind   stepKind
	name   string
	number int64
}

type stepKind uint8

const (
	fieldStep stepKind = iota
	keyStep
	indexStep
)

// validatable is a type with a rule on it or below it.
type validatable interface {
	validate(*validation)
}

var validations = sync.Pool{New: func() any { return new(validation) }}

func runRules(value validatable, bound params, maxFaults int) error {
	v := validations.Get().(*validation)
	*v = validation{path: v.path[:0], params: bound, maxFaults: maxFaults}
	value.validate(v)
	faults := v.faults
	validations.Put(v)
	if len(faults) > 0 {
		return invalidFields(faults)
	}
	return nil
}

//go:noinline
func validateValue(value validatable, isNil bool) error {
	if isNil {
		return nil
	}
	return runRules(value, nil, defaultDecoding.maxFaults)
}

// validateRequest names the failing fields as a server would.
func validateRequest(op *operation, request validatable) error {
	if any(request) == op.request {
		return nilRequest(op)
	}
	return runRules(request, op.params, defaultDecoding.maxFaults)
}

func nilRequest(op *operation) *StatusError {
	return ErrInvalidArgument.Withf("the request of %s is nil", op.name)
}

// customFunction is a function that the program has to supply.
type customFunction struct {
	name     string
	supplied bool
}

func requireFunctions(functions ...customFunction) {
	var missing []string
	for _, function := range functions {
		if !function.supplied {
			missing = append(missing, function.name)
		}
	}
	if len(missing) > 0 {
		panic("the IDL names functions that are not set: " + strings.Join(missing, ", ") +
			"; assign these variables of the generated package first")
	}
}

//go:noinline
func (v *validation) enter(field string) {
	v.path = append(v.path, pathStep{kind: fieldStep, name: field})
}

//go:noinline
func (v *validation) enterKey(key string) {
	v.path = append(v.path, pathStep{kind: keyStep, name: key})
}

//go:noinline
func (v *validation) enterIndex(index int64) {
	v.path = append(v.path, pathStep{kind: indexStep, number: index})
}

func (v *validation) leave() {
	v.path = v.path[:len(v.path)-1]
}

// tooDeep guards a recursive type against a cycle of pointers.
func (v *validation) tooDeep() bool {
	if len(v.path) > maxValueDepth && !v.cyclic {
		v.faults, v.cyclic = append(v.faults, FieldError{Message: errCyclic.Error()}), true
	}
	return v.cyclic
}

//go:noinline
func (v *validation) failField(field, message string) {
	v.enter(field)
	v.fail(message)
	v.leave()
}

// A path holds the keys of maps, so each fault could repeat most of the request.
const longPathSize = 10_000

// isFullReport reports whether further faults are left out.
func isFullReport(faults []FieldError, limit int) bool {
	return len(faults) >= limit || len(faults) > 0 && len(faults[len(faults)-1].Field) > longPathSize
}

// fail reports the value at hand, unless another of its rules has failed already.
func (v *validation) fail(message string) {
	if isFullReport(v.faults, v.maxFaults) {
		return
	}
	path := v.pathText()
	if !slices.ContainsFunc(v.faults, func(fault FieldError) bool { return fault.Field == path }) {
		v.faults = append(v.faults, FieldError{path, message})
	}
}

func (v *validation) pathText() string {
	var text strings.Builder
	for depth, step := range v.path {
		switch {
		case step.kind == keyStep:
			text.WriteString("[" + step.name + "]")
		case step.kind == indexStep:
			text.WriteString("[" + strconv.FormatInt(step.number, 10) + "]")
		case text.Len() > 0:
			text.WriteString("." + step.name)
		default:
			if i := slices.IndexFunc(v.params, func(p param) bool { return p.wireName == step.name }); i >= 0 && depth == 0 {
				step.name = v.params[i].name
			}
			text.WriteString(step.name)
		}
	}
	return text.String()
}
