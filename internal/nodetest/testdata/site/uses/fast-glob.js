import glob from "fast-glob";
export default async () => [glob.sync("content/**/*.md").sort(), (await glob(["**/*", "!**/*.csv"], { cwd: "content", onlyFiles: false })).sort(), (await glob.stream("content/*.csv").toArray())];
