import Page from "./Page";

export default function Guide({ entry, children }: { entry: { title: string }; children?: Kastro.Child }) {
  return <Page title={entry.title}><article>{children}</article></Page>;
}
