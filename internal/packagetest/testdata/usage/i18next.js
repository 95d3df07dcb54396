import i18next from "i18next";
// set-up
await i18next.use({ type: "postProcessor", name: "shout", process: (text) => text.toUpperCase() }).init({
  lng: "en",
  fallbackLng: "en",
  resources: {
    en: { translation: { hello: "Hello, {{name}}", cups_one: "one cup", cups_other: "{{count}} cups" } },
    de: { translation: { hello: "Hallo, {{name}}" } },
  },
});
i18next.addResource("de", "translation", "cups_other", "{{count}} Tassen");
i18next.on("languageChanged", (language) => log("now", language));
let cups = 0;
// use
log(i18next.t("hello", { name: "Ada", postProcess: "shout" }), i18next.t("cups", { count: ++cups }));
await i18next.changeLanguage(i18next.language === "en" ? "de" : "en");
// markup
i18next.t("cups", { count: 2 })
