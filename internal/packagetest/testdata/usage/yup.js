import * as yup from "yup";
// set-up
yup.setLocale({ number: { min: "${path} is under ${min}" } });
yup.addMethod(yup.string, "slug", function slug() {
  return this.matches(/^[a-z-]+$/, "${path} is no slug");
});
const post = yup.object({ slug: yup.string().slug().required(), stars: yup.number().min(2).default(3) });
let stars = 0;
// use
try {
  log(JSON.stringify(await post.validate({ slug: stars ? "first-post" : "First", stars: String(stars++) }, { abortEarly: false })));
} catch (error) {
  log(error instanceof yup.ValidationError, error.errors.join(), yup.string().slug().isValidSync("ok"));
}
// markup
JSON.stringify(post.getDefault())
