const button = document.getElementById("theme")!;
let theme = localStorage.getItem("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light");

const apply = () => {
  document.documentElement.dataset.theme = theme;
  button.ariaPressed = `${theme === "dark"}`;
};

apply();

button.onclick = () => {
  theme = theme === "dark" ? "light" : "dark";
  localStorage.setItem("theme", theme);
  apply();
};
