const sizes = ["small", "large", "tall", "wide", "plain"];
const colours = ["red", "green", "blue", "grey", "white", "black", "pink"];
const things = ["table", "chair", "lamp", "desk", "shelf", "clock", "rug", "vase", "bed"];
let last = 0;

/** Returns 1,000 new rows, each made from an id and a label. */
export const makeRows = (make) => Array.from({ length: 1000 }, () => make(++last, `${sizes[last % 5]} ${colours[last % 7]} ${things[last % 9]}`));
