// @astrojs/mdx. MDX is built in, so this only carries the options to package site.

export default function mdx(options: unknown = {}): object {
  return { name: "@astrojs/mdx", options };
}
