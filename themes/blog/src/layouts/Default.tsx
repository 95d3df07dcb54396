import Layout from "../components/Layout";
import Prose from "../components/Prose";
import { field, summaryOf, titleOf } from "../theme/entries";

export default function Default({ entry, children }: Kastro.LayoutProps) {
  return (
    <Layout title={titleOf(entry)} description={summaryOf(entry)} image={field(entry, "image")}>
      <Prose entry={entry}>{children}</Prose>
    </Layout>
  );
}
