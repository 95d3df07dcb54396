// What the site has, and what of it the user has chosen to see.

import type { Catalogue, Subject } from "./api";
import { type Known, identify } from "./frames";

/** The width that a subject has of its own. */
export const AUTO = 0;

export interface Settings {
  /** Whether a subject is on the canvas, where that is not the default. */
  shown: Record<string, boolean>;
  /** By their files. */
  frames: Record<string, Known[]>;
  widths: number[];
  languages: string[];
  schemes: string[];
}

export let catalogue: Catalogue = { name: "", key: "", query: "", languages: [], subjects: [] };
export let settings: Settings = defaults();

function defaults(): Settings {
  return { shown: {}, frames: {}, widths: [AUTO], languages: [], schemes: ["light"] };
}

export function recall<T>(key: string): T | undefined {
  try {
    return JSON.parse(localStorage.getItem("kastro-workbench " + key) ?? "null") ?? undefined;
  } catch {
    return undefined; // Storage is turned off.
  }
}

export function remember(key: string, value: unknown): void {
  try {
    localStorage.setItem("kastro-workbench " + key, JSON.stringify(value));
  } catch {
    // Storage is turned off.
  }
}

export function takeCatalogue(next: Catalogue): void {
  if (next.key !== catalogue.key) settings = { ...defaults(), ...recall<Settings>(next.key) };
  catalogue = next;
  identify(subjects(), settings.frames);
  settings.languages = next.languages.filter((lang) => settings.languages.includes(lang));
  if (settings.languages.length === 0) settings.languages = next.languages.slice(0, 1);
}

export const subjects = (): Subject[] => catalogue.subjects ?? [];

/** At first, the canvas has all previews and the first page. */
export function isShown(subject: Subject): boolean {
  return settings.shown[subject.id] ?? (subject.preview || subject === subjects().find((other) => !other.preview));
}

/** Groups subjects by their file if they are previews. Pages are one group, with no name. */
export function grouped(list: Subject[]): [string, Subject[]][] {
  return Array.from(Map.groupBy(list, (subject) => (subject.preview ? subject.file : "")));
}
