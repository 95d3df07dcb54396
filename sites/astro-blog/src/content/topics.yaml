light: { name: Light }
moon: { name: The moon }
code: { name: Code }
