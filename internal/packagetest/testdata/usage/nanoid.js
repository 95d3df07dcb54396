import { customAlphabet, nanoid } from "nanoid";
// set-up
const pin = customAlphabet("0123456789", 12);
const ids = new Set();
// use
ids.add(nanoid()).add(pin());
log(ids.size, nanoid(8).length, /^\d{12}$/.test(pin()));
// markup
pin().length
