import { z } from "zod";
// set-up
z.config({ customError: (issue) => (issue.code === "too_small" ? `at least ${issue.minimum}` : undefined) });
const Member = z.object({ name: z.string().trim().min(2), email: z.email(), age: z.coerce.number().int().default(18) });
const Admin = Member.extend({ role: z.enum(["owner", "editor"]) }).refine((admin) => admin.age > 20, "too young");
const forms = [
  { name: " A ", email: "a" },
  { name: "Ada", email: "ada@example.com", role: "owner" },
  { name: "Ada", email: "ada@example.com", role: "owner", age: "36" },
];
// use
const result = Admin.safeParse(forms.shift());
log(JSON.stringify(result.success ? result.data : z.flattenError(result.error)), result.error instanceof z.ZodError);
// markup
Member.safeParse(forms[0]).error.issues[0].message
