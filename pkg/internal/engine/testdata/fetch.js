// Requests, and what the servers of network_node_test.go make of them. fetch.txt has Node's answers.
// `base` and `other` are two ports of one host.

const lines = [];
const secrets = { authorization: "a", "proxy-authorization": "p", cookie: "c", "x-own": "o" };
const to = (status, location) => `${base}/to?status=${status}&location=${encodeURIComponent(location)}`;

async function ask(name, url, init) {
  try {
    const response = await fetch(url, init);
    const { status, redirected, headers } = response;
    const facts = [status, redirected, response.url.replace(/\?.*/, ""), headers.get("content-encoding"), await response.text()];
    lines.push(`${name}: ${facts.join(" ").replaceAll(base, "BASE").replaceAll(other, "OTHER")}`.trim());
  } catch (error) {
    lines.push(`${name}: ${error.name}`);
  }
}

for (const status of [300, 301, 302, 303, 307, 308]) {
  for (const method of ["POST", "PUT", "PATCH", "DELETE"]) await ask(`${method} ${status}`, to(status, "/"), { method, body: "b", headers: { "content-language": "x" } });
  await ask(`HEAD ${status}`, to(status, "/"), { method: "HEAD" });
}
await ask("same origin", to(302, "/"), { headers: secrets });
await ask("other port", to(302, other), { headers: secrets });
await ask("there and back", to(307, other + to(307, base).slice(base.length)), { headers: secrets });
for (const location of ["", "/50%-off", "a b|c", "/é?é", "\\x", "/a#b", "ftp://x/", "data:,a", "http://[", base.replace("//", "//u:p@")]) {
  await ask(`to ${location.replace(/\d{4,}/, "PORT")}`, to(302, location), { redirect: location ? "follow" : "error" });
}
await ask("manual", to(302, "/50%-off"), { redirect: "manual" });
await ask("no location", base + "/to?status=302");
for (const hops of [20, 21]) await ask(`${hops} hops`, `${base}/hops?left=${hops}`);

for (const path of ["/50%-off", "/%", "/a|b%2Fc", "/a%2fb", "/a[1]`{}", "/a b/é", "/(a)!*'", "/a;b=c,d@e:f", "//a", "/a/../b/%2e", "/%41%zz", "/?a=%zz&b=|é \"'"]) await ask(path, base + path);
await ask("range", base, { headers: { range: "bytes=0-" } });
await ask("own encoding", base, { headers: { "accept-encoding": "br" } });
for (const cache of ["no-store", "no-cache", "reload", "force-cache"]) await ask(cache, base, { cache });
for (const method of ["POST", "PUT", "DELETE", "OPTIONS"]) await ask(`empty ${method}`, base, { method });

for (const codings of ["gzip", "x-gzip", "GZIP", "br", "deflate", "raw", "gzip, br", "identity", "other", "gzip&cut", "gzip&padded", "gzip&empty", "gzip&plain", "br&empty"]) {
  await ask(codings, `${base}/packed?codings=${codings}`);
}
await ask("HEAD gzip", base + "/packed?codings=gzip", { method: "HEAD" });

for (const first of ["503", "500", "429", "408", "403", "202", "drop"]) {
  for (let i = 1; i <= 3; i++) await ask(`${first}, try ${i}`, `${base}/flaky?first=${first}`, { method: "POST" });
}
await ask("hang", base + "/flaky?first=hang", { signal: AbortSignal.timeout(1000) });
await ask("hang, again", base + "/flaky?first=hang");
for (let i = 1; i <= 2; i++) await ask(`poll ${i}`, base + "/flaky?first=200", { cache: "no-store" });

return lines.join("\n") + "\n";
