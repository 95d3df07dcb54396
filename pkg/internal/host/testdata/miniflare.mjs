// Serves sites on loopback as their wrangler configs say, until standard input closes.
// Each takes three arguments: a port, the config, and the bundled worker or "".
import { readFileSync } from "node:fs";
import { Log, LogLevel, Miniflare } from "miniflare";
import { unstable_getMiniflareWorkerOptions } from "wrangler";

const servers = [];
for (const args = process.argv.slice(2); args.length; ) {
  const [port, config, bundle] = args.splice(0, 3);
  const { assets, compatibilityDate } = unstable_getMiniflareWorkerOptions(config).workerOptions;
  const server = new Miniflare({
    host: "127.0.0.1",
    port: Number(port),
    cf: false,
    log: new Log(LogLevel.WARN), // of each rule that it drops
    modules: true,
    script: bundle ? readFileSync(bundle, "utf8") : "export default {}", // which assets alone never reach
    compatibilityDate,
    assets,
  });
  await server.ready;
  servers.push(server);
}
process.stdin.on("end", () => servers.forEach((server) => server.dispose())).resume();
