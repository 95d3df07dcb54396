// Makes this folder a site with the docs theme: kastro serve docs
export default {
  title: "Kastro",
  minify: "full",
  params: {
    sidebar: [
      { text: "Start", pages: ["install", "getting-started", "astro", "hugo"] },
      { text: "Write", pages: ["components", "state", "recipes", "scripts", "styles", "css-tools", "routes", "content", "markdown", "markdown-plugins", "assets", "cards", "languages", "themes"] },
      { text: "Go further", pages: ["types", "transforms", "paperclip", "workbench", "go"] },
      { text: "Build and publish", pages: ["serve", "output", "deploying"] },
      { text: "Reference", pages: ["cli", "config", "errors", "limits", "engine"] },
      { text: "Inside", pages: ["performance", "size", "architecture"] },
    ],
  },
};
