import JSZip from "jszip";
export default async () => {
  const zip = new JSZip().file("é.txt", "text ".repeat(50), { date: new Date(1709287200000) });
  const bytes = await zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
  return [bytes.toString("base64"), await (await JSZip.loadAsync(bytes)).file("é.txt").async("string"), (await zip.generateAsync({ type: "blob" })).size];
};
