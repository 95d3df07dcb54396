import { Readable } from "node:stream";
import { SitemapStream, streamToPromise } from "sitemap";
export default async () => String(await streamToPromise(Readable.from([{ url: "/é?a&b", lastmod: "2024-03-01", priority: 0.3 }]).pipe(new SitemapStream({ hostname: "https://example.com" }))));
