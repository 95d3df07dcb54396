import readingTime from "reading-time";
export default () => readingTime("word 字 ".repeat(400));
