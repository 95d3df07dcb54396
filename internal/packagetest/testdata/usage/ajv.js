import Ajv from "ajv";
// set-up
const ajv = new Ajv({ allErrors: true, useDefaults: true });
ajv.addFormat("code", /^[A-Z]{3}$/);
ajv.addKeyword({ keyword: "even", type: "number", validate: (wanted, value) => (value % 2 === 0) === wanted });
const validate = ajv.compile({
  type: "object",
  properties: { from: { type: "string", format: "code" }, seats: { type: "number", even: true }, meal: { default: "none" } },
});
let seats = 0;
// use
const booking = { from: seats < 2 ? "LIS" : "Lisbon", seats: ++seats };
log(validate(booking), ajv.errorsText(validate.errors), booking.meal);
// markup
String(validate({ from: "OSL", seats: 2 }))
