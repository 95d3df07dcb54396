const [less, value, more] = document.querySelectorAll<HTMLButtonElement | HTMLOutputElement>("button,output");
let count = 0;

less.onclick = () => (value.value = `${--count}`);
more.onclick = () => (value.value = `${++count}`);
