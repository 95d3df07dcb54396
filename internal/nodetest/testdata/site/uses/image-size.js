import { imageSize } from "image-size";
import { imageSizeFromFile } from "image-size/fromFile";
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
const gif = Buffer.from("R0lGODlhAwACAAAAACw=", "base64");
export default async () => (writeFileSync(`${tmpdir()}/dot.gif`, gif), [imageSize(gif), await imageSizeFromFile(`${tmpdir()}/dot.gif`)]);
