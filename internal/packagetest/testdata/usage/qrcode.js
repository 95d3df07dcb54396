import QRCode from "qrcode";
// set-up
const options = { errorCorrectionLevel: "H", margin: 1 };
let ticket = 0;
// use
const canvas = document.createElement("canvas");
await QRCode.toCanvas(canvas, `ticket ${++ticket}`, options);
const url = await QRCode.toDataURL("x".repeat(ticket * 20), options);
log(canvas.width, url.slice(0, 22), url.length, (await QRCode.toString(`ticket ${ticket}`, { type: "svg" })).length);
// markup
QRCode.create("ticket", options).modules.size
