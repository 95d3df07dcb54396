export default {
  title: "My project",
  theme: "docs",
  minify: "full",
  // With its address, the site also gets a sitemap.
  // site: "https://example.com",
  params: {
    description: "The manual of my project.",
    // links: [{ text: "Source", href: "https://example.com/my-project" }],
  },
};
