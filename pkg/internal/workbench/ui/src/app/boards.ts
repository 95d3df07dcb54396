// The artboards: a frame for each chosen subject, width, language and colour scheme.
// Each keeps itself up to date, as any tab of the development server does.

import dom from "kastro/dom";
import type { Subject } from "./api";
import { Stage } from "./camera";
import { arrange, baseName, copy, fill, keyed, part } from "./parts";
import { AUTO, catalogue, grouped, isShown, settings, subjects } from "./settings";

export const Previews = dom.div("Previews");
export const Pages = dom.div("Pages");

export interface Board {
  subject: Subject;
  url: string;
  width: number;
  root: HTMLElement;
  paper: HTMLElement;
  frame: HTMLIFrameElement;
}

const PAGE = { width: 1280, height: 800 };
const PREVIEW = { width: 480, height: 48 };
const TALLEST = 16000;
/** Beyond this many, those out of sight are unloaded. Each holds a connection, and browsers limit those. */
const KEPT_LOADED = 60;

let boards = new Map<string, Board>();
let nearby: IntersectionObserver | undefined;

export const allBoards = (): Board[] => Array.from(boards.values());

export function boardOf(target: EventTarget | null): Board | undefined {
  return allBoards().find((board) => board.root.contains(target as Node));
}

/** Tells the rest of the workbench of a new document, of new styles, or that things have moved. */
function tell(board: Board, what: "board-loaded" | "board-styled" | "board-moved"): void {
  Stage.dispatchEvent(new CustomEvent(what, { detail: board }));
}

export function onBoard(what: "board-loaded" | "board-styled" | "board-moved", listener: (board: Board) => void): void {
  Stage.addEventListener(what, (event) => listener((event as CustomEvent<Board>).detail));
}

/** Makes a frame as tall as its content, unless its preview has a height, and in any case as tall as its errors. */
export function fit(board: Board): void {
  const { frame, subject } = board;
  const page = frame.contentDocument?.documentElement;
  const least = subject.height ?? (subject.preview ? PREVIEW : PAGE).height;
  frame.style.height = least + "px";
  if (page && (!subject.height || board.width !== (subject.width ?? PREVIEW.width))) {
    const whole = Math.min(page.scrollHeight, TALLEST);
    frame.style.height = whole + "px";
    // What is sized in vh grows with the frame, and so has to scroll in it instead.
    if (whole < TALLEST && page.scrollHeight > whole + 64) frame.style.height = Math.min(whole, PAGE.height) + "px";
  }
  const errors = (page?.querySelector("kastro-errors")?.shadowRoot ?? page)?.querySelector("[data-kastro-errors]");
  if (errors && errors.scrollHeight > frame.offsetHeight) frame.style.height = Math.min(errors.scrollHeight, TALLEST) + "px";
  tell(board, "board-moved");
}

function loaded(board: Board): void {
  const doc = board.frame.contentDocument;
  if (!doc || doc.URL === "about:blank") return;
  fit(board);
  const sizes = new ResizeObserver(() => requestAnimationFrame(() => fit(board)));
  sizes.observe(doc.documentElement);
  doc.defaultView?.addEventListener("pagehide", () => sizes.disconnect());
  // The old stylesheet goes when its successor has loaded.
  doc.addEventListener("load", (event) => (event.target as Element).localName === "link" && setTimeout(() => tell(board, "board-styled")), true);
  doc.addEventListener("scroll", () => tell(board, "board-moved"), true);
  board.root.dataset.loaded = "";
  tell(board, "board-loaded");
}

export function load(board: Board): void {
  board.frame.src = board.url + "?" + catalogue.query;
}

function loadNearby(entries: IntersectionObserverEntry[]): void {
  for (const { target, isIntersecting } of entries) {
    const board = boardOf(target);
    if (!board) continue;
    if (isIntersecting && !board.frame.hasAttribute("src")) load(board);
    else if (!isIntersecting && Stage.querySelectorAll("iframe[src]").length > KEPT_LOADED && !board.root.querySelector("#Selected")) {
      board.frame.removeAttribute("src");
      delete board.root.dataset.loaded;
    }
  }
}

function create(subject: Subject, url: string, width: number, scheme: string): Board {
  const root = copy("BoardTemplate");
  const board: Board = { subject, url, width, root, paper: part(root, ".paper"), frame: part(root, "iframe") };
  root.style.width = width + "px";
  // A frame's prefers-color-scheme is the scheme of its element.
  board.frame.style.colorScheme = scheme;
  board.frame.inert = Stage.dataset.mode !== "interact";
  board.frame.addEventListener("load", () => loaded(board));
  board.frame.addEventListener("kastro-errors", () => fit(board));
  nearby ??= new IntersectionObserver(loadNearby, { root: Stage, rootMargin: "50%" });
  nearby.observe(root);
  return board;
}

/** Returns a subject's boards, and puts them into a map by their keys. */
function variants(subject: Subject, into: Map<string, Board>): HTMLElement[] {
  const own = subject.width ?? (subject.preview ? PREVIEW : PAGE).width;
  const widths = new Set(settings.widths.map((width) => (width === AUTO ? own : width)));
  const roots: HTMLElement[] = [];
  for (const lang of settings.languages) {
    for (const scheme of settings.schemes) {
      for (const width of widths) {
        const url = subject.urls[lang];
        if (!url) continue;
        const key = JSON.stringify([subject.id, url, scheme, width]);
        const board = boards.get(key) ?? create(subject, url, width, scheme);
        const details = [width, ...(catalogue.languages.length > 1 ? [lang] : []), scheme].join(" · ");
        board.subject = subject;
        board.frame.title = `${subject.title}, ${details}, ${subject.file}`;
        fill(board.root, { ".board-title": subject.title, ".board-details": details });
        into.set(key, board);
        roots.push(board.root);
      }
    }
  }
  return roots;
}

/** Brings the canvas in line with the settings. Boards that stay are not reloaded. */
export function drawBoards(): void {
  const next = new Map<string, Board>();
  const rows = (parent: Element, list: Subject[]): void => {
    const row = (subject: Subject): HTMLElement => {
      const element = keyed(parent, subject.id, "SubjectTemplate");
      arrange(element, variants(subject, next));
      return element;
    };
    arrange(parent, list.map(row));
  };
  const shown = subjects().filter(isShown);
  const groups = grouped(shown.filter((subject) => subject.preview)).map(([file, list]) => {
    const group = fill(keyed(Previews, file, "GroupTemplate"), { h2: baseName(file) });
    rows(part(group, ".subjects"), list);
    return group;
  });
  arrange(Previews, groups);
  rows(Pages, shown.filter((subject) => !subject.preview));
  for (const [key, board] of boards) if (!next.has(key)) nearby?.unobserve(board.root);
  boards = next;
  allBoards().forEach(fit);
}
