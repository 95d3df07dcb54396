import QRCode from "qrcode";
import { inflateSync } from "node:zlib";
import { hash } from "node:crypto";
export default async () => {
  const png = Buffer.from((await QRCode.toDataURL("https://example.com")).split(",")[1], "base64");
  const parts = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    if (png.toString("latin1", at + 4, at + 8) === "IDAT") parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  return [await QRCode.toString("é", { type: "svg" }), hash("md5", inflateSync(Buffer.concat(parts)))];
};
