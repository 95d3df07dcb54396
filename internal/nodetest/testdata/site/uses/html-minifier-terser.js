import { minify } from "html-minifier-terser";
export default () => minify(`<p  class="a" >  b <!-- c --></p><style>a { color: #ffffff }</style><script>var x = 1 + 1;</script>`, { collapseWhitespace: true, removeComments: true, minifyCSS: true, minifyJS: true });
