import { applyPatches, enableMapSet, enablePatches, produce, produceWithPatches } from "immer";
// set-up
enableMapSet();
enablePatches();
const base = { tags: new Set(["a"]), user: { name: "Ada" }, edits: 0 };
const tag = produce((draft, name) => {
  draft.tags.add(name);
});
let state = tag(base, "b");
// use
const [next, patches, inverse] = produceWithPatches(tag(state, `t${state.edits}`), (draft) => {
  draft.edits++;
});
state = next;
log([...state.tags].join(), JSON.stringify(patches), applyPatches(state, inverse).edits, state.user === base.user, Object.isFrozen(state));
// markup
[...state.tags].join()
