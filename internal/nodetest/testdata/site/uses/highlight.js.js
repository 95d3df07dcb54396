import hljs from "highlight.js";
export default () => hljs.highlight("func main() { fmt.Println(`é`) }", { language: "go" }).value;
