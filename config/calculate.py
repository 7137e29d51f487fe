"""Release 1.0.0 told programs to import this before calculating another regime. Each regime now loads by itself."""
