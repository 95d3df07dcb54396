export default {
  title: "My blog",
  theme: "blog",
  minify: "full",
  // With its address, the site also gets a feed and a sitemap.
  // site: "https://example.com",
  params: {
    description: "Notes on what I am making, and what it teaches me.",
    links: [{ text: "About", href: "/about/" }],
  },
};
