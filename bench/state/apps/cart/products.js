export const products = [
  { name: "Kettle", price: 3900 },
  { name: "Teapot", price: 2450 },
  { name: "Mug", price: 800 },
  { name: "Strainer", price: 475 },
];
export const money = (cents) => `$${(cents / 100).toFixed(2)}`;
