/** A text in each language. As a child, an attribute or a prop, it becomes the page's own. */
export type Text = string | { en: string; tr: string };
