import * as v from "valibot";
// set-up
v.setGlobalConfig({ lang: "nl", abortPipeEarly: true });
v.setSpecificMessage(v.minLength, (issue) => `minstens ${issue.requirement}`, "nl");
const Login = v.object({
  email: v.pipe(v.string(), v.trim(), v.email()),
  password: v.pipe(v.string(), v.minLength(6), v.regex(/\d/)),
});
let password = "abc";
// use
const result = v.safeParse(Login, { email: " ada@example.com ", password });
password += password.length > 4 ? "1" : "def";
log(JSON.stringify(result.success ? result.output : v.flatten(result.issues)));
// markup
v.safeParse(Login, { email: "a@example.com", password: "" }).issues[0].message
