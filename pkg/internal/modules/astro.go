package modules

// Astro is the module that lowered .astro files call, and that calls an Astro project's endpoints.
const Astro = "kastro:astro"

// Router is the module that has <ClientRouter />.
const Router = "astro:transitions"

// Content is the module that has an Astro project's entries.
const Content = "astro:content"

// Schemas is Content with the parts that need zod.
const Schemas = "kastro:schemas"

// Collections is the module that runs the loaders of an Astro project.
const Collections = "kastro:collections"

// Vite is what an Astro config gets for "vite".
const Vite = "kastro:vite"

// InPlaceOf says what to use for a module of Astro's that Kastro lacks.
func InPlaceOf(name string) string {
	switch name {
	case "astro:middleware":
		return "Kastro runs no middleware. Import what the pages share from a module, or change them with `transforms` in kastro.config.ts."
	case "astro:actions":
		return "Kastro makes static sites only. Send the form to a service, with its action attribute or with fetch in a <script>."
	case "astro:transitions/client":
		return "Each page loads afresh, with the browser's own transitions. For navigate(url), write location.assign(url)."
	case "astro:prefetch":
		return `Use <script is:inline type="speculationrules">, or <link rel="prefetch">.`
	case "astro:container", "astro/container":
		return "Use the component from a page. For the HTML of a slot, there is Astro.slots.render."
	}
	return "The page on coming from Astro, in Kastro's manual, lists the modules that it has."
}
