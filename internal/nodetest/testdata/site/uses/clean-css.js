import CleanCSS from "clean-css";
export default () => new CleanCSS({ level: 2 }).minify("a { color: #ff0000; margin: 0px 0px } b { color: red; margin: 0 } i { background: url(./a/../b.png) }").styles;
