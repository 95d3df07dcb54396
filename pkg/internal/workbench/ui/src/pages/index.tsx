import dom from "kastro/dom";
import { start } from "../app/main";
import Canvas from "../components/Canvas";
import Inspector from "../components/Inspector";
import Library from "../components/Library";
import Toolbar from "../components/Toolbar";
import Icon from "../icon.svg";
import "../styles/base.css";
import "../styles/panels.css";
import "../styles/canvas.css";
import "../styles/inspector.css";

export default function Workbench() {
  dom.run(start);
  return (
    <html lang="en">
      <head>
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Kastro workbench</title>
        <Icon rel="icon" />
      </head>
      <body>
        <a class="skip" href="#Stage">Skip to the canvas</a>
        <Toolbar />
        <Library />
        <Canvas />
        <Inspector />
      </body>
    </html>
  );
}
