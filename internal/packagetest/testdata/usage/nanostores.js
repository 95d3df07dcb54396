import { atom, computed, map } from "nanostores";
// set-up
const $count = atom(1);
const $profile = map({ name: "Ada", visits: 0 });
const $label = computed([$count, $profile], (count, profile) => `${profile.name}:${count}`);
$count.set($count.get() + 4);
$profile.setKey("name", "Grace");
$label.subscribe((label) => log("label", label));
// use
$count.set($count.get() * 2);
$profile.setKey("visits", $profile.get().visits + 1);
log($label.get(), JSON.stringify($profile.get()));
// markup
$label.get()
