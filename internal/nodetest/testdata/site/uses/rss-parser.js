import Parser from "rss-parser";
export default () => new Parser().parseString(`<rss version="2.0"><channel><title>T</title><item><title>A &amp; B</title><pubDate>Fri, 01 Mar 2024 10:00:00 GMT</pubDate><description><![CDATA[<p>é</p>]]></description></item></channel></rss>`);
