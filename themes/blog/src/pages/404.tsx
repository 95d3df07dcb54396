import Layout from "../components/Layout";
import NotFound from "../components/NotFound";
import { word } from "../theme/words";

export default () => <Layout title={word("notFound")}><NotFound /></Layout>;
