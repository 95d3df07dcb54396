export default {
  title: "Kastro Notes",
  theme: "blog",
  site: "https://example.com",
  minify: "full",
  params: {
    headline: "Small sites, built with care",
    description: "Short guides to Kastro, the site generator that runs your components once and ships what is left.",
    links: [{ text: "About", href: "/about/" }],
    footer: "Built with Kastro and its blog theme.",
  },
};
