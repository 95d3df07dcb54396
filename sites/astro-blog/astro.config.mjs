import mdx from "@astrojs/mdx";
import sitemap from "@astrojs/sitemap";
import { defineConfig, fontProviders } from "astro/config";

export default defineConfig({
  site: "https://example.com",
  integrations: [mdx(), sitemap()],
  redirects: { "/archive": "/" },
  fonts: [
    {
      provider: fontProviders.local(),
      name: "Go Smallcaps",
      cssVariable: "--font-title",
      options: { variants: [{ src: ["./src/assets/go-smallcaps.woff2"], weight: 400, style: "normal" }] },
    },
  ],
});
