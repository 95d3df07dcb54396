import { file, glob } from "astro/loaders";
import { z } from "astro/zod";
import { defineCollection, reference } from "astro:content";

const posts = defineCollection({
  loader: glob({ pattern: "**/*.{md,mdx}", base: "./src/content/posts" }),
  schema: ({ image }) =>
    z.object({
      title: z.string(),
      description: z.string(),
      date: z.coerce.date(),
      cover: image().optional(),
      topics: z.array(reference("topics")),
      draft: z.boolean().default(false),
    }),
});

const topics = defineCollection({
  loader: file("src/content/topics.yaml"),
  schema: z.object({ name: z.string() }),
});

export const collections = { posts, topics };
