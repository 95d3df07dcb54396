package engine

import (
	"errors"

	"github.com/kastro-ssg/kastro/pkg/internal/engine/intl"
)

// intlCall runs a method of the Intl object that a request describes.
func (vm *VM) intlCall(args arguments) (any, error) {
	object, err := vm.pool.intl.Object(args.text(0))
	if err != nil {
		return intlFailure(err)
	}
	method := args.text(1)
	switch method {
	case "options":
		return object.Resolved, nil
	case "compare":
		order, err := object.Compare(args.text(2), args.text(3))
		if err != nil {
			return intlFailure(err)
		}
		return order, nil
	}
	parts, err := object.Format(argument[any](args, 2), args.text(3))
	if err != nil {
		return intlFailure(err)
	}
	if method == "text" && object.PartsOnly != nil {
		return intlFailure(object.PartsOnly)
	}
	if method == "text" {
		return intl.Join(parts), nil
	}
	list := make([]any, len(parts))
	for i, part := range parts {
		list[i] = map[string]any{"type": part.Type, "value": part.Value}
	}
	return list, nil
}

func (vm *VM) intlTag(args arguments) (any, error) {
	tag, supported, err := vm.pool.intl.Canonical(args.text(0))
	if err != nil {
		return intlFailure(err)
	}
	return []any{tag, supported}, nil
}

func (vm *VM) intlLikely(args arguments) (any, error) {
	likely := vm.pool.intl.Likely(args.text(0), args.text(1), args.text(2))
	week := make([]any, len(likely.Week))
	for i, day := range likely.Week {
		week[i] = day
	}
	return map[string]any{"whole": likely.Whole, "week": week, "rightToLeft": likely.RightToLeft}, nil
}

// intlFailure hands an error to web/intl.ts, which throws it as one of the right class.
func intlFailure(err error) (any, error) {
	if e, ok := errors.AsType[*intl.Error](err); ok {
		return map[string]any{"failure": e.Name, "message": e.Message, "isUnsupported": e.Unsupported}, nil
	}
	return nil, err
}
