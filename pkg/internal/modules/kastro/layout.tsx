// The layout of a Markdown page in a site that has none of its own.

interface Props {
  entry: { title?: string | undefined; id: string };
  children?: JSX.Element;
}

export default ({ entry, children }: Props): JSX.Element => (
  <>
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>{entry.title ?? entry.id.split("/").at(-1)}</title>
    <main>{children}</main>
  </>
);
