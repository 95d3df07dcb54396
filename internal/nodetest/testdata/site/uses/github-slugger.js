import Slugger from "github-slugger";
export default () => ((slugger) => ["A b!", "A b!", "Привет 😀"].map((text) => slugger.slug(text)))(new Slugger());
