export default { languages: ["en"] };
