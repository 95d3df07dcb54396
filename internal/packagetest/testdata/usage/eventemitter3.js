import EventEmitter from "eventemitter3";
// set-up
class Player extends EventEmitter {
  position = 0;
  seek(by) {
    this.position += by;
    this.emit("seek", this.position);
  }
}
const player = new Player();
const stops = [];
player.on("seek", (position) => stops.push(position));
player.seek(30);
player.once("seek", (position) => log("first", position));
// use
player.seek(10);
log(stops.join(), player.listenerCount("seek"));
// markup
player.position
