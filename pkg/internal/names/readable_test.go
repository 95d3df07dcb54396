package names

import "testing"

func TestReadableNames(t *testing.T) {
	table := NewReadableTable()
	table.Reserve("Card_taken")
	for _, c := range [][3]string{
		{"src/button", "blue-button", "Button_blue_button"},
		{"src/other/button", "blue-button", "Button_blue_button_2"},
		{"src/button", "blue_button_2", "Button_blue_button_2_2"},
		{"src/button", "blue-button", "Button_blue_button"},
		{"src/card", "taken", "Card_taken_2"},
		{"src/pages/[...slug]", "sm:flex", "Slug_sm_flex"},
		{"src/pages/404", "başlık", "K404_başlık"},
		{"src/über.svg", "a", "Küber_a"},
	} {
		if got := table.Mint(c[0], c[1]); got != c[2] {
			t.Errorf("%s in %s is %s, want %s", c[1], c[0], got, c[2])
		}
	}
}
