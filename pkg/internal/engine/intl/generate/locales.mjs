// The locales that have tables. Each line is one set of tables, and the tags that share it.
// A new language also needs its rules in ../plural.go.

export const locales = `
  ar|ar-EG|ar-SA|bg bg-BG|cs cs-CZ|da da-DK|de de-DE|de-AT|de-CH|el el-GR
  en en-US|en-AU|en-CA|en-GB|en-IE|en-IN|en-NZ|en-SG|en-ZA
  es es-ES|es-419|es-AR|es-CL|es-CO|es-MX|es-US|fi fi-FI|fr fr-FR|fr-BE|fr-CA|fr-CH
  he he-IL|hi hi-IN|hu hu-HU|id id-ID|it it-IT|it-CH|ja|ja-JP|ko ko-KR|nb nb-NO no no-NO
  nl nl-NL|nl-BE|pl pl-PL|pt pt-BR|pt-PT|ro ro-RO|ru ru-RU|sk sk-SK|sv sv-SE|tr|tr-TR|uk uk-UA|vi vi-VN
  zh zh-CN zh-Hans zh-Hans-CN|zh-TW zh-Hant zh-Hant-TW|zh-HK zh-Hant-HK
  af af-ZA|az az-AZ|bn bn-BD|ca ca-ES|et et-EE|eu eu-ES|fa fa-IR|fil fil-PH|gl gl-ES|hr hr-HR|is is-IS|ka ka-GE|kk kk-KZ
  lt lt-LT|lv lv-LV|mk mk-MK|ms ms-MY|nn nn-NO|sl sl-SI|sr sr-RS sr-Cyrl|sr-Latn sr-Latn-RS|sw sw-TZ|ta ta-IN|th th-TH|ur ur-PK`
  .trim()
  .split(/\||\n +/)
  .map((line) => line.split(" "));

const { node, icu, cldr, tz } = process.versions;
export const source = `Node ${node}, ICU ${icu}, CLDR ${cldr}, tz ${tz}`;
if (parseInt(node) < 24) throw new Error("Use Node 24 or later: older ones follow an older edition of ECMA-402.");
