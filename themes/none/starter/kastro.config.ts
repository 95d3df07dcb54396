export default {
  title: "My site",
  // With its address, the site also gets a sitemap.
  // site: "https://example.com",
};
