// Keeps a tab up to date under `kastro serve`. After each change the server makes the
// tab's page again and sends its state, which is compared with what is shown.

interface State {
  run: string;
  version: number;
  /** A hash of all but the URLs of the stylesheets. */
  page: string;
  styles?: string[];
  /** As HTML, in which the server has escaped the site's text. */
  errors?: string;
  /** The paths of public files and folders that have changed. */
  public?: string[];
  /** An endpoint or a page that the tab has fetched has changed. */
  outdated?: boolean;
  /** What makes the page an artboard of the workbench. */
  query?: string;
}

const script = document.currentScript as HTMLScriptElement;
const shown: State = JSON.parse(script.dataset["state"] ?? "");
// The page's own code may change the address later.
const path = location.pathname + (shown.query ?? "");
script.remove();

const loaded = new Set<string>();
function note(address: string): void {
  try {
    const url = new URL(address, location.href);
    if (url.origin === location.origin) loaded.add(decodeURIComponent(url.pathname));
  } catch {
    // No file of the site has such an address.
  }
}

/** What the server said of the other files that it made for this page, by their paths. See dev_fetched.go. */
const receipts = new Map<string, string>();
function noteResource({ name, serverTiming = [] }: PerformanceResourceTiming): void {
  note(name);
  const receipt = serverTiming.find((timing) => timing.name === "kastro")?.description;
  const [file = ""] = receipt?.split(" ") ?? [];
  if (!receipt || receipts.get(file) === receipt) return;
  receipts.set(file, receipt);
  if (socket?.readyState === WebSocket.OPEN) socket.send(receipt);
}
new PerformanceObserver((list) => (list.getEntries() as PerformanceResourceTiming[]).forEach(noteResource)).observe({ type: "resource", buffered: true });

function uses(changed: string): boolean {
  // Icons and the like are loaded by the browser, and not by the page.
  document.querySelectorAll<HTMLLinkElement>("link[rel*=icon], link[rel=manifest]").forEach((link) => note(link.href));
  const folder = changed.replace(/\/?$/, "/");
  return loaded.has(changed) || [...loaded].some((file) => file.startsWith(folder));
}

/** Swaps a stylesheet with no moment of bare page, and reports whether it was there. */
function swap(from: string, to: string): boolean {
  const old = [...document.querySelectorAll("link[rel=stylesheet]")].findLast((link) => link.getAttribute("href") === from);
  if (!old) return false;
  const link = old.cloneNode() as HTMLLinkElement;
  link.setAttribute("href", to);
  // A link that is removed while it loads tells no one, so the last to load clears up.
  const replaced = [...(outdated.get(old) ?? []), old];
  outdated.set(link, replaced);
  for (const event of ["load", "error"]) link.addEventListener(event, () => replaced.forEach((each) => each.remove()));
  old.after(link);
  return true;
}
const outdated = new WeakMap<Element, Element[]>();

let overlay: HTMLElement | undefined;
function showErrors(markup: string | undefined): void {
  if (!overlay && markup === undefined) return;
  overlay?.remove();
  overlay = undefined;
  if (markup !== undefined) {
    // A dialog that opens takes the focus, which in an artboard is the workbench's. A popover leaves it.
    const dialog = document.createElement(shown.query ? "div" : "dialog");
    dialog.style.cssText = "all:initial;position:fixed;inset:0;overflow:auto;overscroll-behavior:contain;background:#000b";
    dialog.innerHTML = markup;
    dialog.addEventListener("close", () => showErrors(undefined));
    overlay = document.createElement("kastro-errors");
    overlay.attachShadow({ mode: "open" }).append(dialog);
    document.documentElement.append(overlay);
    if (dialog instanceof HTMLDialogElement) dialog.showModal();
    else Object.assign(dialog, { popover: "manual" }).showPopover();
  }
  // The workbench makes room for them.
  frameElement?.dispatchEvent(new Event("kastro-errors"));
}

let outOfDate = false;
function take(next: State): void {
  outOfDate ||= next.outdated || (next.public?.some(uses) ?? false);
  shown.run = next.run;
  shown.version = next.version;
  if (next.errors !== undefined && shown.page !== "failed") {
    // The page stays as it is under the errors, so that a fix finds it as it was left.
    showErrors(next.errors);
    return;
  }
  showErrors(undefined);
  const styles = shown.styles ?? [];
  const isSame = !outOfDate && next.errors === undefined && next.page === shown.page;
  if (isSame && (next.styles ?? []).every((to, i) => to === styles[i] || swap(styles[i] ?? "", to))) {
    shown.styles = next.styles ?? [];
  } else {
    reload();
  }
}

// A browser keeps the scroll on its own, unless the page has told it not to, or scrolls
// an element of its own.
const scrollKey = "kastro-scroll " + path;
type Scroll = [index: number, tag: string, left: number, top: number];

function reload(): void {
  const scrolls = [...document.querySelectorAll("*")].flatMap((element, i): Scroll[] =>
    element.scrollLeft || element.scrollTop ? [[i, element.tagName, element.scrollLeft, element.scrollTop]] : []);
  try {
    sessionStorage.setItem(scrollKey, JSON.stringify(scrolls));
  } catch {
    // Storage is turned off.
  }
  location.reload();
}

function restoreScroll(): void {
  let scrolls: Scroll[] = [];
  try {
    scrolls = JSON.parse(sessionStorage.getItem(scrollKey) ?? "[]");
    sessionStorage.removeItem(scrollKey);
  } catch {
    // Storage is turned off.
  }
  const elements = document.querySelectorAll("*");
  for (const [index, tag, left, top] of scrolls) {
    if (elements[index]?.tagName === tag) elements[index].scrollTo({ left, top, behavior: "instant" });
  }
}

let socket: WebSocket | undefined;
function connect(): void {
  const query = new URLSearchParams({ path, run: shown.run, version: String(shown.version) });
  const opened = new WebSocket(`${location.origin.replace(/^http/, "ws")}/_kastro/live?${query}`);
  socket = opened;
  opened.addEventListener("open", () => receipts.forEach((receipt) => opened.send(receipt)));
  opened.addEventListener("message", (event: MessageEvent<string>) => take(JSON.parse(event.data)));
  // The server may be started again.
  opened.addEventListener("close", () => setTimeout(() => socket === opened && connect(), 1000));
}

connect();
addEventListener("load", restoreScroll);
// An open socket would keep the page out of the back-forward cache.
addEventListener("pagehide", () => {
  socket?.close();
  socket = undefined;
});
addEventListener("pageshow", (event) => event.persisted && connect());
