const base = import.meta.env.BASE_URL;

export const home = { en: base, tr: `${base}tr/` };
export const start = { en: `${base}start/`, tr: `${base}tr/baslangic/` };

export const section = (id: string) => ({ en: `${home.en}#${id}`, tr: `${home.tr}#${id}` });
