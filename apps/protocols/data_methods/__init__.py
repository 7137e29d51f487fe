"""Methods given as data: `building` makes a `Method` of a `MethodSpec`, and `checking` finds its mistakes."""
