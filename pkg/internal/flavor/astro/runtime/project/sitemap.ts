// @astrojs/sitemap. It only carries the options to sitemaps.ts.

export default function sitemap(options: unknown = {}): object {
  return { name: "@astrojs/sitemap", options };
}

export const ChangeFreqEnum = { ALWAYS: "always", HOURLY: "hourly", DAILY: "daily", WEEKLY: "weekly", MONTHLY: "monthly", YEARLY: "yearly", NEVER: "never" };
