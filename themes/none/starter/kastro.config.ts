export default {
  title: "My site",
  minify: "full",
  // With its address, the site also gets a sitemap.
  // site: "https://example.com",
};
