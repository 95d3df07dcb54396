// Serves a bundled worker on loopback, with the assets of its wrangler config, until
// standard input closes. Arguments: the config, the bundle, the port.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Miniflare } from "miniflare";

const [file, bundle, port] = process.argv.slice(2);
const { assets, compatibility_date, name } = JSON.parse(readFileSync(file, "utf8"));
const server = new Miniflare({
  name,
  host: "127.0.0.1",
  port: Number(port),
  cf: false,
  modules: true,
  script: readFileSync(bundle, "utf8"),
  compatibilityDate: compatibility_date,
  assets: {
    directory: resolve(dirname(file), assets.directory),
    binding: assets.binding,
    routerConfig: { has_user_worker: true, invoke_user_worker_ahead_of_assets: assets.run_worker_first },
    assetConfig: { html_handling: assets.html_handling, not_found_handling: assets.not_found_handling },
  },
});
await server.ready;
process.stdin.on("end", () => server.dispose()).resume();
