import { money, products } from "./products.js";

const [list, table, total, shipping, empty] = document.querySelector("main").children;
const [body] = table.tBodies;
const template = document.createElement("template");
template.innerHTML = "<tr><th></th><td><button class=less>-</button><output></output><button class=more>+</button></td><td class=sum>";
let counts = JSON.parse(localStorage.cart ?? "{}");

const rows = products.map(({ name }, index) => {
  const row = template.content.firstChild.cloneNode(true);
  const change = (by) => () => {
    counts[name] = (counts[name] ?? 0) + by;
    update();
  };
  row.cells[0].textContent = name;
  row.querySelector(".less").onclick = change(-1);
  row.querySelector(".more").onclick = list.children[index].lastChild.onclick = change(1);
  return row;
});

function update() {
  let sum = 0;
  let last;
  products.forEach(({ name, price }, index) => {
    const row = rows[index];
    const count = counts[name];
    if (!count) return row.remove();
    if (!row.isConnected) body.insertBefore(row, last ? last.nextSibling : body.firstChild);
    last = row;
    sum += price * count;
    row.querySelector("output").textContent = count;
    row.cells[2].textContent = money(price * count);
  });
  total.textContent = sum ? `Total: ${money(sum)}` : "Your cart is empty";
  shipping.hidden = !sum || sum >= 5000;
  shipping.textContent = `${money(5000 - sum)} more for free shipping`;
  empty.disabled = !sum;
  localStorage.cart = JSON.stringify(counts);
}

empty.onclick = () => {
  counts = {};
  update();
};
update();
