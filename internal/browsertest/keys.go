package browsertest

import (
	"context"
	"fmt"
	"strings"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var modifierNames = map[string]kb.Modifier{
	"Alt": kb.ModifierAlt, "Control": kb.ModifierCtrl, "Meta": kb.ModifierMeta, "Shift": kb.ModifierShift,
}

// parseKey returns the rune by which package kb knows a key, and its modifiers.
func parseKey(key string) (rune, kb.Modifier, error) {
	var modifiers kb.Modifier
	for {
		name, rest, _ := strings.Cut(key, "+")
		modifier, ok := modifierNames[name]
		if !ok || rest == "" {
			break
		}
		modifiers, key = modifiers|modifier, rest
	}
	if key == "Space" {
		key = " "
	}
	if runes := []rune(key); len(runes) == 1 {
		return runes[0], modifiers, nil
	}
	for r, known := range kb.Keys {
		if known.Key == key {
			return r, modifiers, nil
		}
	}
	return 0, 0, fmt.Errorf("no key is named %q", key)
}

// press sends a key's text along with its keydown, as a keyboard does. Sent
// apart, as chromedp.KeyEvent does, it is typed in spite of preventDefault.
func press(r rune, modifiers kb.Modifier) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, t *chromedp.Target) error {
		events := kb.Encode(r)
		down, up := events[0], events[len(events)-1]
		if len(events) == 3 && modifiers&^kb.ModifierShift == 0 {
			down.Text, down.UnmodifiedText = events[1].Text, events[1].UnmodifiedText
		}
		for _, event := range []*input.DispatchKeyEventParams{down, up} {
			event.Modifiers |= int64(modifiers)
			if _, err := cdp.Call(ctx, t, input.DispatchKeyEvent, *event); err != nil {
				return err
			}
		}
		return nil
	})
}
