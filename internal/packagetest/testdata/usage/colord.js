import { colord, extend } from "colord";
import mix from "colord/plugins/mix";
import names from "colord/plugins/names";
// set-up
extend([names, mix]);
const brand = colord("tomato");
let shade = brand;
// use
shade = shade.mix("navy", 0.4);
log(shade.toHex(), shade.toName({ closest: true }), brand.toName());
// markup
brand.darken(0.1).toHex()
