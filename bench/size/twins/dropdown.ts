const button = document.querySelector("button")!;
const menu = document.getElementById("menu")!;

const set = (open: boolean) => {
  button.ariaExpanded = `${open}`;
  menu.hidden = !open;
};

addEventListener("click", (event) => {
  const target = event.target as Node;
  if (!menu.contains(target)) set(target === button && (menu.hidden as boolean));
});

addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !menu.hidden) {
    set(false);
    button.focus();
  }
});
