package browsertest

import (
	"cmp"
	"context"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Drag presses the mouse at a point of the viewport, and lets go some way off. With no
// way to go, that is a click.
func (p *Page) Drag(x, y, dx, dy float64) {
	p.t.Helper()
	left := input.MouseButtonLeft
	p.mouse("Drag",
		input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMouseMoved, X: x, Y: y},
		input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMousePressed, X: x, Y: y, Button: left, Buttons: 1, ClickCount: 1},
		input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMouseMoved, X: x + dx, Y: y + dy, Button: left, Buttons: 1},
		input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMouseReleased, X: x + dx, Y: y + dy, Button: left, ClickCount: 1})
}

// Wheel turns the wheel at a point of the viewport. A trackpad's pinch is a wheel with Control.
func (p *Page) Wheel(x, y, dx, dy float64, control bool) {
	p.t.Helper()
	const none = 1e-9 // a zero would be left out of the message, which needs both
	event := input.DispatchMouseEventParams{Type: input.DispatchMouseEventTypeMouseWheel, X: x, Y: y, DeltaX: cmp.Or(dx, none), DeltaY: cmp.Or(dy, none)}
	if control {
		event.Modifiers = int64(kb.ModifierCtrl)
	}
	p.mouse("Wheel", event)
}

func (p *Page) mouse(what string, events ...input.DispatchMouseEventParams) {
	p.t.Helper()
	run(p, what, chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		for _, event := range events {
			if _, err := cdp.Call(ctx, t, input.DispatchMouseEvent, event); err != nil {
				return err
			}
		}
		return nil
	}))
}
