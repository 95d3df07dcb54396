import { persistentAtom } from "@nanostores/persistent";
// set-up
const $cart = persistentAtom("cart", [], { encode: JSON.stringify, decode: JSON.parse });
$cart.listen((cart) => log("cart", cart.length));
// use
$cart.set([...$cart.get(), `item${$cart.get().length}`]);
log(localStorage.getItem("cart"));
// markup
$cart.get().length
