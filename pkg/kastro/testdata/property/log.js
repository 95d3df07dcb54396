export const log = (...values) => (window.trace ??= []).push(values.join(" ")) % 7;

let ids = 0;
export const uid = () => "e" + ids++;
