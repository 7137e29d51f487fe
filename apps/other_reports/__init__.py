"""The two reports besides greenhouse gases."""
