import _ from "lodash";
// set-up
_.templateSettings.interpolate = /{{([\s\S]+?)}}/g;
_.mixin({ initials: (name) => _.words(name).map(_.head).join("") });
const card = _.template("{{ name }} ({{ age }})");
const people = [{ name: "Ada Byron", age: 36 }];
// use
people.push({ name: `Guest ${people.length}`, age: 40 - people.length * 3 });
log(_.chain(people).sortBy("age").map("name").head().initials().value(), card(_.last(people)), _.template("{{ n }}")({ n: 1 }));
// markup
card(people[0]) + _.initials("Grace Hopper")
