// @astrojs/tailwind. Tailwind 3 is run by a format, so this only carries the options to package config.

export default function tailwind(options: unknown = {}): object {
  return { name: "@astrojs/tailwind", options };
}
