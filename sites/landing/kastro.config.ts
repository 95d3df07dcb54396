export default { languages: ["en", "tr"] };
