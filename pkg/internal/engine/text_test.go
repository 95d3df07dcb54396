package engine

import "testing"

func TestFlattener(t *testing.T) {
	const setUp = `class T { constructor(place, parts) { this.place = place; this.parts = parts } }
		const flatten = __engine.flattener(T.prototype, "<", "&lt;"), escape = __engine.escaper("<", "&lt;");
		const show = (value, then = () => true) => {
			let all = "";
			const rest = flatten(value, 7, (text, other, place) => (all += text + "{" + typeof other + place + "}", then()));
			return all + rest;
		};`
	for code, want := range map[string]string{
		`show(["<", 1, -2, null, undefined, true, [["é"]], 1.5, "x"])`:                                  "&lt;1-2é{number7}x",
		`show(new T(10, ["<a>", "<", "<b>", {}, "</b>", [{}], ""]))`:                                    "<a>&lt;<b>{object12}</b>{object13}",
		`show("a".repeat(9000) + "<" + "ğ".repeat(9000)).length`:                                        "18004",
		`show(["😀<\ud83d", "\0"]) === "😀&lt;\ud83d\0"`:                                                  "true",
		`escape("😀<\ude00") === "😀&lt;\ude00" && escape("é") === "é"`:                                   "true",
		`(() => { const list = [{}]; return show(list, () => !!list.push("late")) })()`:                 "{object7}late",
		`(() => { const list = [{}, 1, 2]; return show(list, () => delete list[1]) })()`:                "{object7}2",
		`(() => { const list = []; list.push(list, list); return show(list, () => false) })()`:          "{object7}",
		`(() => { try { show([{}], () => { throw "up" }) } catch (thrown) { return thrown } })()`:       "up",
		`show([Object.assign([1], { [Symbol.iterator]: 0 }), new (class extends Array {})(), () => 1])`: "{object7}{object7}{function7}",
	} {
		got, err := run(newPool(t, Options{}), setUp+"return String("+code+")")
		must(t, err)
		equal(t, got, any(want))
	}
}
