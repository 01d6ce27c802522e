"""Every departure from the methods of 1971. Each is a subclass that overrides a step or two."""
