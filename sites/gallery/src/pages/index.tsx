import { getCollection } from "kastro/content";
import Gallery from "../components/Gallery";
import Layout from "../components/Layout";

const description = "Six landscapes that were never there, each painted from four colours and some noise.";

export default async ({ url }: Kastro.PageProps) => {
  const pictures = (await getCollection("pictures")).map((entry) => entry.data);
  return (
    <Layout title="Far Ridges" description={description} card={pictures[0].image} url={url}>
      <h1>Hills, haze and water</h1>
      <p>{description}</p>
      <Gallery pictures={pictures} />
    </Layout>
  );
};
