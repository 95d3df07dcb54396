import { globby, globbySync } from "globby";
export default async () => [(await globby("content", { expandDirectories: { extensions: ["md"] } })).sort(), globbySync("*.csv", { cwd: "content", gitignore: true })];
