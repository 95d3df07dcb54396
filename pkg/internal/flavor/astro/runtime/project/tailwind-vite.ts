// @tailwindcss/vite. A stylesheet that needs Tailwind 4 gets it with or without this.

export default function tailwindcss(): object[] {
  return [{ name: "@tailwindcss/vite" }];
}
