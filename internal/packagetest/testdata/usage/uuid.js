import { v4, v5, validate, version } from "uuid";
// set-up
const space = v5("https://example.com/", v5.URL);
const ids = new Set();
// use
const id = v4();
ids.add(id);
log(validate(id), version(id), ids.size, v5(`row ${ids.size}`, space));
// markup
space
