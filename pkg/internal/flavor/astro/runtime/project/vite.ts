// The one function of Vite's that Astro configs use.

declare const process: { env: Record<string, unknown> };

/** The .env files of the build's own mode have been read already. */
export function loadEnv(_mode: string, _folder: string, prefixes: string | string[] = "VITE_"): Record<string, unknown> {
  const names = Object.keys(process.env).filter((name) => [prefixes].flat().some((prefix) => name.startsWith(prefix)));
  return Object.fromEntries(names.map((name) => [name, process.env[name]]));
}
